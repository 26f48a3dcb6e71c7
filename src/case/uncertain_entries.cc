#include "case/uncertain_entries.hh"

#include <fmt/format.h>

#include <algorithm>

#include "spate/core/error.hh"
#include "spate/core/text.hh"
#include "spate/model/keys.hh"

namespace spate::case_file {
namespace {

NodePtr renamed(Node node, std::string name) {
  node.name = std::move(name);
  return share(std::move(node));
}

/// An entry is a table of plain values, or `false`. Whatever holds one is a part of its name.
void gather_entries(const Node& table, const std::string& path, std::vector<NodePtr>& entries) {
  const auto is_entry = [](const NodePtr& inner) { return is<Table>(*inner) || is<bool>(*inner); };
  for (const NodePtr& node : table.children) {
    const std::string name = dotted(path, node->name);
    if (is<Table>(*node) && !node->children.empty() && std::ranges::all_of(node->children, is_entry) &&
        !keys_inside(name).empty()) {
      gather_entries(*node, name, entries);
    } else {
      entries.push_back(renamed(*node, name));
    }
  }
}

}  // namespace

std::vector<NodePtr> uncertain_entries(const Node& root) {
  std::vector<NodePtr> entries;
  if (const Node* table = descendant(root, kUncertainKeys); table != nullptr && is<Table>(*table))
    gather_entries(*table, "", entries);
  return entries;
}

std::string within_uncertain_keys(std::string_view path) {
  if (path == kUncertainKeys || !is_within(path, kUncertainKeys)) return "";
  std::string name(path.substr(kUncertainKeys.size() + 1));
  std::erase_if(name, [](char c) { return c == '"' || c == '\''; });
  return name;
}

void require_dropped_entry(const Node& root, const std::string& name, const Node& value, const std::string& place) {
  if (!is<bool>(value) || std::get<bool>(value.value)) return;
  const std::vector<NodePtr> entries = uncertain_entries(root);
  std::vector<std::string_view> names;
  for (const NodePtr& entry : entries) {
    if (is_within(name, entry->name)) return;
    names.emplace_back(entry->name);
  }
  throw InputError(fault::kUnknown, place,
                   fmt::format(R"([uncertainty.keys] has no such entry to drop{}{}. A file of sets is dropped whole, )"
                               R"(with uncertainty.file="")",
                               names.empty() ? "" : "; expected ", names.empty() ? "" : either(names)));
}

NodePtr with_uncertain_entry(const Node& root, const std::string& name, const Node& value) {
  const Node* old = descendant(root, kUncertainKeys);
  Node table = old != nullptr && is<Table>(*old) ? *old : Node{.name = "keys", .place = value.place};
  table.children = uncertain_entries(root);
  const Node* outer = is<Table>(value) ? nullptr : child(table, parent_of(name));
  const NodePtr entry = outer != nullptr && is<Table>(*outer)
                            ? with(*outer, "", renamed(value, std::string(leaf_of(name))))
                            : renamed(value, name);
  return with(root, parent_of(kUncertainKeys), with(table, "", entry));
}

}  // namespace spate::case_file
