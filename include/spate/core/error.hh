// Faults in what a user gave us, as opposed to faults of the program or the machine.
#pragma once

#include <concepts>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "spate/core/diagnostic.hh"

namespace spate {

/// The codes of errors. Their place says what they are about, so a few kinds serve all. A warning has its own code.
namespace fault {
inline constexpr std::string_view kUnreadable = "unreadable";   ///< a file that is absent, binary or forbidden
inline constexpr std::string_view kUnwritable = "unwritable";   ///< an output that cannot or may not be replaced
inline constexpr std::string_view kMalformed = "malformed";     ///< text that is not in its format, or a damaged file
inline constexpr std::string_view kUnknown = "unknown";         ///< a key, column or name that does not exist
inline constexpr std::string_view kMissing = "missing";         ///< one that is needed and not given
inline constexpr std::string_view kBadValue = "bad-value";      ///< of the wrong type, out of range or implausible
inline constexpr std::string_view kAmbiguous = "ambiguous";     ///< input that can be read in two ways
inline constexpr std::string_view kConflict = "conflict";       ///< inputs that do not go together
inline constexpr std::string_view kTooLarge = "too-large";      ///< past a stated limit
inline constexpr std::string_view kTooFew = "too-few";          ///< too little data for the job
inline constexpr std::string_view kNoSolution = "no-solution";  ///< a fit or a search that finds no answer
}  // namespace fault

/// The place and the text of a Diagnostic, which is how release 0.1 gives an error.
struct Problem {
  std::string where;
  std::string message;
  bool operator==(const Problem&) const = default;
};

/// Bad input, which ends the program with status 2. `what()` has one line per fault.
class InputError : public std::runtime_error {
 public:
  /// A template, so that a list in braces still means the released constructor's.
  template <std::same_as<Diagnostic> Fault>
  explicit InputError(std::vector<Fault> faults) : runtime_error(lines(faults)), faults_(std::move(faults)) {
    for (const Diagnostic& each : faults_) problems_.push_back({each.place(), each.text()});
  }

  /// One fault, with one of the codes in `spate::fault`.
  InputError(std::string_view code, std::string place, std::string text);

  SPATE_RELEASED_ONLY explicit InputError(const std::vector<Problem>& problems);
  SPATE_RELEASED_ONLY InputError(std::string where, std::string message);

  [[nodiscard]] const std::vector<Diagnostic>& faults() const { return faults_; }
  [[nodiscard]] const std::vector<Problem>& problems() const { return problems_; }

  /// A copy with the options under a front end's names.
  [[nodiscard]] InputError spelled(const OptionSpelling& spelling) const;

 private:
  static std::string lines(const std::vector<Diagnostic>& faults);

  std::vector<Diagnostic> faults_;
  std::vector<Problem> problems_;
};

}  // namespace spate
