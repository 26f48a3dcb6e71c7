#include "case/node.hh"

#include <algorithm>
#include <utility>

#include "spate/model/keys.hh"

namespace spate::case_file {
namespace {

/// The first name of a dotted path, and the rest.
std::pair<std::string_view, std::string_view> split(std::string_view path) {
  const std::size_t dot = path.find('.');
  return {path.substr(0, dot), dot == std::string_view::npos ? std::string_view() : path.substr(dot + 1)};
}

NodePtr with_child(Node table, NodePtr value) {
  const auto old = std::ranges::find(table.children, value->name, &Node::name);
  if (old == table.children.end()) {
    table.children.push_back(std::move(value));
  } else if ((*old)->layout && !value->layout) {
    Node successor = *value;
    successor.layout = (*old)->layout;
    *old = share(std::move(successor));
  } else {
    *old = std::move(value);
  }
  return share(std::move(table));
}

}  // namespace

std::optional<double> number_of(const Node& node) {
  if (const auto* real = std::get_if<double>(&node.value)) return *real;
  if (const auto* whole = std::get_if<std::int64_t>(&node.value)) return static_cast<double>(*whole);
  return std::nullopt;
}

std::string_view text_of(const Node* node) {
  return node != nullptr && is<std::string>(*node) ? std::get<std::string>(node->value) : std::string_view();
}

const Node* child(const Node& table, std::string_view name) {
  if (!is<Table>(table)) return nullptr;
  const auto found = std::ranges::find_if(table.children, [&](const NodePtr& node) { return node->name == name; });
  return found == table.children.end() ? nullptr : found->get();
}

const Node* descendant(const Node& root, std::string_view path) {
  const Node* node = &root;
  while (node != nullptr && !path.empty()) {
    const auto [first, rest] = split(path);
    node = child(*node, first);
    path = rest;
  }
  return node;
}

NodePtr with(const Node& root, std::string_view table, const NodePtr& value) {
  if (table.empty()) return with_child(root, value);
  const auto [first, rest] = split(table);
  const Node* inner = child(root, first);
  if (inner != nullptr && is<Table>(*inner)) return with_child(root, with(*inner, rest, value));
  Place place = value->place;
  if (place.source == Source::setting) place.option = nullptr;  // an option stands for its own key alone
  return with_child(root, with(Node{.name = std::string(first), .place = place}, rest, value));
}

NodePtr without(const Node& root, std::string_view path) {
  const std::string_view table_path = parent_of(path);
  Node table = *descendant(root, table_path);
  std::erase_if(table.children, [&](const NodePtr& node) { return node->name == leaf_of(path); });
  return table_path.empty() ? share(std::move(table)) : with(root, parent_of(table_path), share(std::move(table)));
}

NodePtr moved(const Node& node, std::string_view name, Source source) {
  Node copy = node;
  copy.name = name;
  copy.place = source == Source::sweep ? in_sweep(node.place) : Place{source, node.place.line};
  for (NodePtr& inner : copy.children) inner = moved(*inner, inner->name, source);
  return share(std::move(copy));
}

Place last_change(const Node& node) {
  Place last = node.place;
  for (const NodePtr& inner : node.children) {
    if (const Place place = last_change(*inner); place.source > last.source) last = place;
  }
  return last;
}

}  // namespace spate::case_file
