// Writes the tree as TOML for people: with its comments, and with what has not changed spelt as it was.
#include <fmt/format.h>

#include <algorithm>

#include "case/node.hh"
#include "spate/model/keys.hh"

namespace spate::case_file {
namespace {

using Style = Layout::Style;

/// A list that is longer goes over several lines, so that with its key a line stays within 120 columns.
constexpr std::size_t kWidestValue = 100;

/// As in 200_000. A shorter number, such as a year or a seed, is read at a glance.
std::string grouped_digits(std::string digits) {
  constexpr std::size_t kFewestGrouped = 6;
  if (digits.size() < kFewestGrouped || digits.starts_with('-')) return digits;
  for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, "_");
  return digits;
}

Style style_of(const Node& node) { return node.layout ? node.layout->style : Style::automatic; }

bool has_heading(const Node& node, std::string_view path) {
  if (!is<Table>(node) || style_of(node) == Style::one_line) return false;
  const Key* key = find_path(path);
  const auto has_layout = [](const NodePtr& inner) { return inner->layout != nullptr; };
  return style_of(node) == Style::heading || (key != nullptr && key->kind == KeyKind::table) ||
         std::ranges::any_of(node.children, has_layout);
}

/// An empty list has no heading to write, and is the default.
bool has_headings(const Node& node, std::string_view path) {
  if (!is<List>(node) || style_of(node) == Style::one_line) return false;
  const Key* key = find_path(path);
  if (node.children.empty()) return key != nullptr && key->kind == KeyKind::tables;
  return std::ranges::all_of(node.children, [&](const NodePtr& item) {
    return is<Table>(*item) && (style_of(*item) == Style::heading || (key != nullptr && key->kind == KeyKind::tables));
  });
}

std::string key_lines(const Node& node) {
  const Layout layout = node.layout ? *node.layout : Layout();
  const bool as_spelt = layout.style != Style::heading && layout.spelt_value == toml_value(node);
  return fmt::format("{}{} ={}\n{}", layout.above, toml_key(node.name),
                     as_spelt ? layout.spelling : " " + wrapped_value(node), layout.below);
}

std::string table_lines(const Node& table, const std::string& path, std::string_view heading);

/// The lines of a table's own keys, and those of the tables inside it.
std::pair<std::string, std::string> contents(const Node& table, const std::string& path) {
  std::string keys;
  std::string tables;
  for (const NodePtr& node : table.children) {
    const std::string inner = dotted(path, toml_key(node->name));
    if (has_heading(*node, inner)) {
      tables += table_lines(*node, inner, fmt::format("[{}]", inner));
    } else if (has_headings(*node, inner)) {
      if (node->layout) tables += node->layout->above + node->layout->below;
      for (const NodePtr& item : node->children) tables += table_lines(*item, inner, fmt::format("[[{}]]", inner));
    } else {
      keys += key_lines(*node);
    }
  }
  return {keys, tables};
}

std::string table_lines(const Node& table, const std::string& path, std::string_view heading) {
  const auto [keys, tables] = contents(table, path);
  const bool is_item = table.name.empty();
  if (!table.layout && !is_item && keys.empty() && !tables.empty()) return tables;
  const Layout layout = table.layout ? *table.layout : Layout{.above = "\n"};
  return fmt::format("{}{}{}\n{}{}{}", layout.above, heading, layout.spelling, layout.below, keys, tables);
}

}  // namespace

std::string wrapped_value(const Node& node) {
  std::string text = toml_value(node);
  if (is<std::int64_t>(node)) return grouped_digits(text);
  const bool has_rows = is<List>(node) && !node.children.empty() && is<List>(*node.children.front());
  if (node.children.empty() || (!has_rows && text.size() <= kWidestValue)) return text;
  text.clear();
  if (is<Table>(node)) {
    for (const NodePtr& inner : node.children) {
      text += fmt::format("{}{} = {}", text.empty() ? "" : ", ", toml_key(inner->name), wrapped_value(*inner));
    }
    return "{ " + text + " }";
  }
  std::size_t line_start = 0;
  for (const NodePtr& item : node.children) {
    const std::string value = toml_value(*item);
    if (text.empty() || has_rows || text.size() - line_start + value.size() > kWidestValue) {
      line_start = text.size();
      text += "\n ";
    }
    text += fmt::format(" {},", value);
  }
  return "[" + text + "\n]";
}

std::string commented_document(const Node& root) {
  const auto [keys, tables] = contents(root, "");
  const Layout layout = root.layout ? *root.layout : Layout();
  std::string text = layout.above + keys + tables + layout.below;
  return layout.above.empty() ? text.erase(0, text.find_first_not_of('\n')) : text;
}

}  // namespace spate::case_file
