#pragma once

#include <cstddef>
#include <string_view>

namespace spate::text {

inline constexpr std::size_t kPieceBytes = 65536;
inline constexpr std::size_t kLineLimitBytes = 10'000'000;

/// Bytes that come in pieces: from a file, or from what is packed in one.
class Source {
 public:
  Source() = default;
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;
  virtual ~Source() = default;

  /// The next piece, valid until the next call. Empty at the end, and ever after.
  virtual std::string_view next() = 0;
};

}  // namespace spate::text
