#include "spate/case/case_edit.hh"

#include <sstream>

#include "case/overrides.hh"
#include "spate/core/error.hh"
#include "spate/model/keys.hh"

namespace spate {
namespace {

using namespace case_file;
namespace fs = std::filesystem;

bool names_file(std::string_view key) { return leaf_of(key) == "file"; }

struct Move {
  fs::path from, to;

  /// `is_path` says that a text in this node is a path.
  [[nodiscard]] NodePtr apply(const Node& node, bool is_path) const {
    Node copy = node;
    if (is_path && is<std::string>(node) && fs::path(text_of(&node)).is_relative()) {
      copy.value = fs::proximate(from / text_of(&node), to).generic_string();
    }
    for (NodePtr& inner : copy.children) {
      const bool is_swept = inner->name == "values" && is<Table>(node);
      if (is_swept && child(node, "keys") != nullptr) {
        inner = apply_to_rows(*inner, *child(node, "keys"));
      } else {
        inner =
            apply(*inner, is<List>(node) ? is_path : names_file(is_swept ? text_of(child(node, "key")) : inner->name));
      }
    }
    return share(std::move(copy));
  }

  /// The values of a sweep of several keys.
  [[nodiscard]] NodePtr apply_to_rows(Node rows, const Node& keys) const {
    for (NodePtr& row : rows.children) {
      Node copy = *row;
      for (std::size_t i = 0; i < copy.children.size(); ++i) {
        copy.children[i] = apply(*copy.children[i], names_file(text_of(keys.children.at(i).get())));
      }
      row = share(std::move(copy));
    }
    return share(std::move(rows));
  }
};

/// Rewrites the lines of the keys that differ. A new key goes under its table's heading.
void edit_lines(const Node& before, const Node& after, std::vector<std::string>& lines) {
  std::string added;
  for (const NodePtr& node : after.children) {
    const Node* old = child(before, node->name);
    const std::string entry = node->name + " = " + toml_value(*node);
    if (old == nullptr) {
      added += '\n' + entry;
    } else if (is<Table>(*old) && is<Table>(*node)) {
      edit_lines(*old, *node, lines);
    } else if (old->place.line > 0 && toml_value(*old) != toml_value(*node)) {
      lines.at(old->place.line - 1) = entry;
    }
  }
  if (before.place.line > 0) lines.at(before.place.line - 1) += added;
}

/// The order of keys makes no difference.
bool same(const Node& a, const Node& b) {
  if (!is<Table>(a) || !is<Table>(b)) return toml_value(a) == toml_value(b);
  for (const NodePtr& inner : a.children) {
    const Node* other = child(b, inner->name);
    if (other == nullptr || !same(*inner, *other)) return false;
  }
  return a.children.size() == b.children.size();
}

}  // namespace

std::string edited_case(const std::string& text, const std::vector<std::string>& settings, const fs::path& from,
                        const fs::path& to) {
  const NodePtr before = parse_toml(text, "");
  Report report("");
  NodePtr after = apply_settings(before, settings, report);
  report.throw_problems();
  if (fs::weakly_canonical(from) != fs::weakly_canonical(to)) after = Move{from, to}.apply(*after, false);

  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line.substr(0, line.find('\r')));
  edit_lines(*before, *after, lines);
  std::string edited;
  for (const std::string& line : lines) edited += line + '\n';
  try {
    return same(*parse_toml(edited, ""), *after) ? edited : toml_document(*after);
  } catch (const InputError&) {
    return toml_document(*after);  // a value took several lines, or shared one
  }
}

std::string case_string(const std::string& text) { return toml_string(text); }

}  // namespace spate
