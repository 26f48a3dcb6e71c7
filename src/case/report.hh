// Gathers the problems and warnings of a case, so that they all come in one go.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "case/node.hh"
#include "spate/core/error.hh"

namespace spate::case_file {

/// A sweep meets the same problem again and again: each is kept once, and only a few for any one key.
class Report {
 public:
  explicit Report(std::string file) : file_(std::move(file)) {}

  /// "case.toml:12: loss.curve_number", "case.toml:40: sweep of loss.curve_number", or the option that set the key.
  [[nodiscard]] std::string where(Place place, std::string_view key) const;

  void problem(std::string_view code, Place place, std::string_view key, std::string message);
  void problems(const std::vector<Diagnostic>& faults);
  void warn(std::string_view code, Place place, std::string_view key, std::string message);
  void warn(const Diagnostic& warning) { add(warnings_, {0, warning.place(), false, warning}); }

  [[nodiscard]] bool has_problems() const { return !problems_.empty(); }

  /// "key: message" of the first problem found. Empty if there is none.
  [[nodiscard]] std::string first_problem() const;

  /// So many problems that looking for more is of no use.
  [[nodiscard]] bool full() const;

  /// In the order of the file's lines.
  [[nodiscard]] std::vector<Diagnostic> faults() const;

  /// Throws them as one InputError, if there are any.
  void throw_problems() const;

  [[nodiscard]] Warnings warnings() const;

 private:
  struct Entry {
    std::uint32_t line = 0;
    std::string key;
    bool swept = false;
    Diagnostic diagnostic;
  };

  /// False if it had to be left out.
  static bool add(std::vector<Entry>& entries, Entry entry);

  std::string file_;
  std::vector<Entry> problems_;
  std::vector<Entry> warnings_;
  bool left_out_ = false;
};

}  // namespace spate::case_file
