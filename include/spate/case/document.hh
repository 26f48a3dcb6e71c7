// A case as its author sees it: keys, values and comments, which can be changed, checked and written.
#pragma once

#include <concepts>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "spate/case/case_file.hh"
#include "spate/core/error.hh"
#include "spate/stats/distribution.hh"

namespace spate {

namespace case_file {
struct Node;
class Report;
}  // namespace case_file

struct TextFile;

/// The value of a key: a number, a text, a flag, a distribution, or a list or a table of values.
class CaseValue {
 public:
  using Entries = std::vector<std::pair<std::string, CaseValue>>;

  CaseValue(double number);
  CaseValue(bool flag);
  CaseValue(std::string_view text);
  CaseValue(const char* text) : CaseValue(std::string_view(text)) {}
  CaseValue(const std::string& text) : CaseValue(std::string_view(text)) {}
  CaseValue(const Distribution& distribution);

  template <std::integral Whole>
  CaseValue(Whole number) : CaseValue(whole(static_cast<std::int64_t>(number))) {}

  /// As in `Normal{.mean = 80, .sd = 4}`.
  template <class Kind>
  requires(std::is_class_v<Kind>&& std::is_aggregate_v<Kind>&& std::convertible_to<Kind, Distribution>)
      CaseValue(const Kind& distribution)
      : CaseValue(Distribution(distribution)) {}

  /// A list of any of these, such as `std::vector{0.5, 0.1}`, or a list of such lists.
  template <class Item>
  CaseValue(const std::vector<Item>& items) : CaseValue(list(std::vector<CaseValue>(items.begin(), items.end()))) {}

  /// As in `CaseValue::table({{"a", 1.28}, {"b", 0.159}})`.
  static CaseValue table(const Entries& entries);

  /// A copy with every number rounded to so many significant digits.
  [[nodiscard]] CaseValue with_digits(int digits) const;

  /// Nothing unless it is a number.
  [[nodiscard]] std::optional<double> number() const;

  /// As it would stand after "key = ".
  [[nodiscard]] std::string text() const;

 private:
  friend class CaseDocument;

  explicit CaseValue(std::shared_ptr<const case_file::Node> node) : node_(std::move(node)) {}
  static CaseValue whole(std::int64_t number);
  static CaseValue list(const std::vector<CaseValue>& items);

  std::shared_ptr<const case_file::Node> node_;
};

/// Keys are dotted, as in "loss.curve_number". A document may be incomplete or wrong until it is validated. Copies are
/// cheap and independent.
class CaseDocument {
 public:
  /// An empty case. Messages name it by `path`, and the files that it names are relative to that path's folder. Nothing
  /// is read or written there.
  explicit CaseDocument(std::filesystem::path path = "case.toml");

  /// Both throw InputError for what is not TOML.
  static CaseDocument from_file(const std::filesystem::path& path);
  static CaseDocument from_text(std::string text, std::filesystem::path path = "case.toml");

  /// Gives a key a value, with a `remark` in place of any at the end of its line. Keys that say the same in another way
  /// go, and so do those of a method that is left, and a sweep of this key alone. Throws InputError for an unknown key,
  /// or one that another sweep would overwrite. "uncertainty.keys.KEY" is an entry of that table.
  CaseDocument& set(std::string_view key, const CaseValue& value, std::string_view remark = "");

  /// The same for a value that the user gave as one of the library's options, at which its faults are then reported.
  /// `option` must be a literal.
  CaseDocument& set_by_option(const char* option, std::string_view key, const CaseValue& value);

  /// The same for each "KEY=VALUE", as users type them. Their faults are reported by `validate`, at the option `set`.
  CaseDocument& apply(const std::vector<std::string>& settings);

  /// Adds a table to a list of tables, such as "sweep", with a comment above it.
  CaseDocument& append(std::string_view key, const CaseValue::Entries& entries, std::string_view comment = "");

  /// Takes out a key or a table, if it is there.
  CaseDocument& erase(std::string_view key);

  /// Adds lines of comment above a key that is set, or above a table, which is made if need be. The key "" is the top
  /// of the file, above any comment there. Whatever the text holds, it stays a comment.
  CaseDocument& comment(std::string_view key, std::string_view text);

  /// Adds lines of comment below a key that is set, or below the heading of a table, which is made if need be.
  CaseDocument& comment_below(std::string_view key, std::string_view text);

  /// Gives the case another path, and rewrites the relative paths in it so that they still lead to their files.
  CaseDocument& move_to(std::filesystem::path path);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  /// About the changes so far, such as a sweep that a value has replaced. `validate` gives them too.
  [[nodiscard]] const Warnings& warnings() const { return warnings_; }

  /// Nothing unless the case itself gives the key.
  [[nodiscard]] std::optional<CaseValue> get(std::string_view key) const;

  /// TOML with all the comments. What has not been changed is spelt as it was.
  [[nodiscard]] std::string text() const;

  /// Reads the files that the case names, and checks every scenario. Throws one InputError with all the faults found.
  [[nodiscard]] Case validate() const;

 private:
  struct Written;

  CaseDocument(std::filesystem::path path, TextFile file);

  CaseDocument& keep_for_validation(const case_file::Report& report);
  CaseDocument& add_comment(std::string_view key, std::string_view text, bool above);
  [[nodiscard]] bool is_as_written() const;

  std::filesystem::path path_;
  std::shared_ptr<const case_file::Node> root_;
  std::shared_ptr<const Written> written_;  ///< the text that it was made from, if any
  std::vector<Diagnostic> faults_;          ///< of the settings
  Warnings warnings_;
};

}  // namespace spate
