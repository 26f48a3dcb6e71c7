// A TOML document as an immutable tree. Children are shared, so a copy with one key changed is cheap.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace spate::case_file {

/// In the order in which they override each other.
enum class Source : std::uint8_t { file, setting, sweep };

struct Place {
  Source source = Source::file;
  std::uint32_t line = 0;  ///< in the case file; 0 for none
};

struct Node;
using NodePtr = std::shared_ptr<const Node>;

struct List {};
struct Table {};
/// No key takes one.
struct DateOrTime {};

struct Node {
  std::string name;  ///< its key in the table that holds it
  std::variant<Table, List, bool, std::int64_t, double, std::string, DateOrTime> value;
  std::vector<NodePtr> children;  ///< of a table or a list, in the order written
  Place place;
};

template <class T>
bool is(const Node& node) {
  return std::holds_alternative<T>(node.value);
}

inline NodePtr share(Node node) { return std::make_shared<const Node>(std::move(node)); }

std::optional<double> number_of(const Node& node);

/// Empty unless the node is a string.
std::string_view text_of(const Node* node);

/// Null if there is none.
const Node* child(const Node& table, std::string_view name);
const Node* descendant(const Node& root, std::string_view path);

/// A copy with `value` under its own name in the table at the dotted path `table`, which is made if need be.
NodePtr with(const Node& root, std::string_view table, const NodePtr& value);

/// A copy without the key at a dotted path, which must exist.
NodePtr without(const Node& root, std::string_view path);

/// A copy under another name, all of it from `source`.
NodePtr moved(const Node& node, std::string_view name, Source source);

/// Where the node was last changed: an override inside it counts for more than its own place.
Place last_change(const Node& node);

/// Throws InputError. `file` is how a problem names the text.
NodePtr parse_toml(std::string_view text, const std::string& file, Source source = Source::file);

/// One value, as it would stand after "key = ". Throws InputError.
NodePtr parse_value(std::string_view text, const std::string& where, Source source);

std::string toml_string(std::string_view text);
std::string toml_value(const Node& node);
std::string toml_document(const Node& root);

}  // namespace spate::case_file
