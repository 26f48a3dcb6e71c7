// A TOML document as an immutable tree. Children are shared, so a copy with one key changed is cheap.
#pragma once

#include <cstdint>
#include <filesystem>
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
  std::uint32_t line = 0;        ///< in the case file; 0 for none
  const char* option = nullptr;  ///< that gave a setting, if not `set`; or that gave a sweep
};

/// The place of a value that stands here in a sweep.
inline Place in_sweep(Place place) {
  return {Source::sweep, place.line, place.source == Source::setting ? "set" : place.option};
}

struct Node;
using NodePtr = std::shared_ptr<const Node>;

struct List {};
struct Table {};
/// No key takes one.
struct DateOrTime {};

/// How a key or a table stands in the text of a case.
struct Layout {
  enum class Style : std::uint8_t { automatic, heading, one_line };

  Style style = Style::automatic;  ///< of a table: under a [heading], or as a value after its key
  std::string above, below;        ///< whole lines of comment, and blank ones
  /// All that follows the key's "=", or the heading's "]". That of a key holds only while its value is `spelt_value`.
  std::string spelling, spelt_value;
};

struct Node {
  std::string name;  ///< its key in the table that holds it
  std::variant<Table, List, bool, std::int64_t, double, std::string, DateOrTime> value;
  std::vector<NodePtr> children;  ///< of a table or a list, in the order written
  Place place;
  std::shared_ptr<const Layout> layout;  ///< may be null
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
/// A value without a layout takes that of the one it replaces.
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
std::string toml_key(std::string_view name);
std::string toml_value(const Node& node);

/// The values alone. A checkpoint holds the hash of this text, so its form must never change.
std::string toml_document(const Node& root);

/// The values with their comments, as they were spelt.
std::string commented_document(const Node& root);

/// A key's value for people to read: rows under each other, and long lists over several lines.
std::string wrapped_value(const Node& node);

/// A copy in which the relative paths that hold in the folder `from` hold in the folder `to`.
NodePtr with_paths_moved(const NodePtr& root, const std::filesystem::path& from, const std::filesystem::path& to);

}  // namespace spate::case_file
