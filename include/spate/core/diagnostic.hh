// Warnings and errors as values: what kind, where, and what to do about it.
#pragma once

#include <functional>
#include <initializer_list>
#include <map>
#include <string>
#include <string_view>
#include <vector>

/// Marks what is kept for programs written against a release. Only spate's own build is warned off it.
#ifdef SPATE_OWN_BUILD
#define SPATE_RELEASED_ONLY [[deprecated("kept for released programs; give the message a code")]]
#else
#define SPATE_RELEASED_ONLY
#endif

namespace spate {

class ByteReader;
class ByteWriter;

/// Refers to one of the library's options, such as "date_order", in the place or the text of a Diagnostic. A front end
/// shows it under the name that its own users type, such as a flag or a key.
std::string option_name(std::string_view option);

/// Gives the name under which users know an option.
using OptionSpelling = std::function<std::string(std::string_view option)>;

/// One warning, or one fault of the input.
class Diagnostic {
 public:
  /// `code` says what kind it is, as in "extrapolated-rain", and stays the same when the text is reworded. `place` is
  /// "case.toml:12: loss.curve_number", or as much of that as is known. `text` says what was found and what would be
  /// right.
  Diagnostic(std::string_view code, std::string place, std::string text);

  [[nodiscard]] const std::string& code() const { return code_; }
  [[nodiscard]] std::string place() const;
  [[nodiscard]] std::string text() const;

  /// "place: text", or the text alone.
  [[nodiscard]] std::string line() const;

  /// A copy with its options under a front end's names.
  [[nodiscard]] Diagnostic spelled(const OptionSpelling& spelling) const;

  /// A copy at another place, or with more text at its end.
  [[nodiscard]] Diagnostic at(std::string place) const;
  [[nodiscard]] Diagnostic followed_by(std::string_view more) const;

  /// To and from the bytes that ranks send each other.
  void write(ByteWriter& out) const;
  static Diagnostic read(ByteReader& in);

  bool operator==(const Diagnostic&) const = default;

 private:
  std::string code_, place_, text_;
};

/// The code of a message that came as a bare text, as from a file or a program of release 0.1.
inline constexpr std::string_view kUncoded = "uncoded";

/// Warnings in the order in which they arose. It is also the list of their lines, which is how release 0.1 gives them.
class Warnings : public std::vector<std::string> {
 public:
  Warnings() = default;
  SPATE_RELEASED_ONLY Warnings(std::vector<std::string> lines) : vector(std::move(lines)) {}
  SPATE_RELEASED_ONLY Warnings(std::initializer_list<std::string> lines) : vector(lines) {}
  SPATE_RELEASED_ONLY void push_back(std::string line) { vector::push_back(std::move(line)); }

  void add(const Diagnostic& warning);
  void add(std::string_view code, std::string place, std::string text);
  void add_all(const Warnings& more);

  /// One for each line.
  [[nodiscard]] std::vector<Diagnostic> values() const;

  /// Whether any of them has this code.
  [[nodiscard]] bool has(std::string_view code) const;

  /// A copy with the options under a front end's names.
  [[nodiscard]] Warnings spelled(const OptionSpelling& spelling) const;

 private:
  std::map<std::string, Diagnostic> by_line_;  ///< not by position, since a program may sort or shorten the list
};

}  // namespace spate
