// Reads one table of a case against the declarations of its keys.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "case/node.hh"
#include "case/report.hh"
#include "spate/model/keys.hh"

namespace spate::case_file {

/// By dotted table, the methods that a sweep takes it through. The table may hold the keys of them all.
using SweptMethods = std::map<std::string, std::vector<std::string>, std::less<>>;

/// Each getter gives the key's value or its default. Where there is neither, or the value is wrong, it reports that
/// and gives nothing. A table that is itself missing or wrong gives nothing, and reports no more.
class Section {
 public:
  /// Reports the keys that are unknown, that belong to another method or that exclude each other.
  Section(const Node* node, std::string path, std::span<const Key> keys, const SweptMethods& swept, Report& report);

  /// Such as "storm.depth".
  [[nodiscard]] const std::string& path() const { return path_; }

  /// Empty if it is missing or unknown.
  [[nodiscard]] std::string_view method() const { return method_; }

  /// Null unless the case gives the key.
  [[nodiscard]] const Node* given(std::string_view name) const;
  [[nodiscard]] bool has(std::string_view name) const { return given(name) != nullptr; }

  /// Whether an unknown key was reported as a likely slip for this one, which is then not also called missing.
  [[nodiscard]] bool misspelt(std::string_view name) const;

  /// The value or default, of whatever type.
  [[nodiscard]] const Node* value(std::string_view name) const;

  [[nodiscard]] Section section(std::string_view name) const;
  [[nodiscard]] std::vector<Section> sections(std::string_view name) const;
  /// The distribution that is item `index` of a list of parameters. Messages count the items from 1.
  [[nodiscard]] Section item(std::string_view name, std::size_t index) const;
  [[nodiscard]] std::optional<std::string_view> word(std::string_view name) const;
  [[nodiscard]] std::optional<std::string> text(std::string_view name) const;
  /// Of a column or a sheet, which may be given by its number. Nothing if the key is absent.
  [[nodiscard]] std::optional<std::string> name_or_number(std::string_view name) const;
  [[nodiscard]] std::optional<std::vector<std::string>> texts(std::string_view name) const;
  [[nodiscard]] std::optional<bool> flag(std::string_view name) const;
  [[nodiscard]] std::optional<std::uint64_t> whole(std::string_view name) const;
  [[nodiscard]] std::optional<double> number(std::string_view name) const;
  /// A part of a key's value.
  [[nodiscard]] std::optional<double> number_in(const Key& declared, const Node& node) const;
  /// A lone number counts as a list of one.
  [[nodiscard]] std::optional<std::vector<double>> numbers(std::string_view name) const;
  [[nodiscard]] std::optional<std::vector<std::vector<double>>> rows(std::string_view name) const;

  [[nodiscard]] const Key& key(std::string_view name) const;

  /// A problem with a key, or with the table itself if the name is empty. `at` may name a part of the value.
  void problem(std::string_view name, std::string message, const Node* at = nullptr) const;
  /// The same with another code than fault::kBadValue.
  void problem(std::string_view code, std::string_view name, std::string message, const Node* at = nullptr) const;
  void warn(std::string_view code, std::string_view name, std::string message, const Node* at = nullptr) const;
  /// Reports that `node` is not what the key takes.
  void mismatch(const Key& key, const Node& node) const;

  [[nodiscard]] Report& report() const { return *report_; }

 private:
  void check_names();
  void check_rivals(const Key& declared, const Node& node) const;
  [[nodiscard]] bool in_use(const Key& declared) const;
  [[nodiscard]] Place place_of(std::string_view name, const Node* at) const;
  [[nodiscard]] std::optional<std::vector<double>> numbers_in(const Key& declared, const Node& list) const;

  template <class T>
  [[nodiscard]] const Node* value_of_type(std::string_view name) const {
    const Node* node = value(name);
    if (node == nullptr || is<T>(*node)) return node;
    mismatch(key(name), *node);
    return nullptr;
  }

  const Node* node_;
  std::string path_;
  std::span<const Key> keys_;
  const SweptMethods* swept_;
  Report* report_;
  std::string_view method_;
  std::vector<std::string_view> misspelt_;
};

/// The default of a key. Null if it has none.
const Node* fallback(const Key& key);

}  // namespace spate::case_file
