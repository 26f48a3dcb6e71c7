// Standard output and standard error.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "spate/core/diagnostic.hh"
#include "spate/parallel/world.hh"

namespace spate::cli {

// The exit statuses beside 0.
inline constexpr int kOtherFaultStatus = 1;
inline constexpr int kBadInputStatus = 2;
inline constexpr int kStoppedStatus = 75;  ///< EX_TEMPFAIL of sysexits.h: try again later

/// The flag that gives one of the library's options: --date-order for "date_order".
std::string flag_for(std::string_view option);

class Console {
 public:
  /// Under a launcher only one rank `speaks`, and the others drop all that they are given.
  Console(bool json, bool speaks) : json_(json), speaks_(speaks) {}

  [[nodiscard]] bool json() const { return json_; }

  /// Results, as they are: pass users' text through `printable`. Throws if standard output refuses.
  void print(std::string_view text) const;
  void flush() const;

  /// To standard error, as it is.
  void note(std::string_view text) const;
  void warn(const Diagnostic& warning) const;
  void warn(const Warnings& warnings) const;

  /// Ends a command's answer: flushes it, so that the warnings come after it. Returns the exit status, 0.
  [[nodiscard]] int conclude(const Warnings& warnings) const;

  /// To standard error, and with --json to standard output as well.
  void report(const Failure& failure) const;

  /// Reports a failure that every task of a launcher has met outside MPI, and returns its status.
  [[nodiscard]] int fail(const Failure& failure) const;

 private:
  bool json_;
  bool speaks_;
};

/// What `step` threw, if anything, with its exit status.
std::optional<Failure> attempt(const std::function<void()>& step);

}  // namespace spate::cli
