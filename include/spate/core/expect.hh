// Preconditions: what a function needs from its caller, as opposed to what a user may get wrong.
#pragma once

namespace spate {

/// Throws std::logic_error.
[[noreturn]] void precondition_failed(const char* condition, const char* file, int line);

}  // namespace spate

/// Checked in debug builds. Elsewhere the condition is compiled, but not evaluated.
#ifdef NDEBUG
#define SPATE_EXPECT(condition) static_cast<void>(false && (condition))
#else
#define SPATE_EXPECT(condition) \
  ((condition) ? void() : ::spate::precondition_failed(#condition, __FILE_NAME__, __LINE__))
#endif
