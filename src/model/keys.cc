#include "spate/model/keys.hh"

#include <fmt/format.h>

#include <algorithm>

namespace spate {

std::span<const Key> keys_of(std::string_view table) {
  const std::span<const Key> keys = all_keys();
  const auto inside = [&](const Key& key) { return key.table == table; };
  const auto first = std::ranges::find_if(keys, inside);
  return {first, std::find_if_not(first, keys.end(), inside)};
}

const Key* find_key(std::span<const Key> keys, std::string_view name) {
  const auto found = std::ranges::find(keys, name, &Key::name);
  return found == keys.end() ? nullptr : &*found;
}

const Key* method_key(std::span<const Key> keys) {
  const auto found = std::ranges::find(keys, KeyKind::method, &Key::kind);
  return found == keys.end() ? nullptr : &*found;
}

const Key* find_path(std::string_view path) {
  return path.starts_with('.') ? nullptr : find_key(keys_inside(parent_of(path)), leaf_of(path));
}

std::span<const Key> keys_inside(std::string_view path) {
  if (path.empty()) return keys_of(path);
  const Key* key = find_key(keys_of(parent_of(path)), leaf_of(path));
  if (key == nullptr) return {};
  if (key->kind == KeyKind::parameter) return keys_of(kDistributionTable);
  return key->kind == KeyKind::table ? keys_of(path) : std::span<const Key>();
}

std::string span_of(const Key& key) {
  const Range& range = key.range;
  if (range.max > 1e18) {
    if (range.min < 0) return "";
    return range.min > 0 && range.min < 1 ? " above 0" : fmt::format(" from {:g} up", range.min);
  }
  return fmt::format(" from {:g} to {:g}", range.min, range.max);
}

std::string dotted(std::string_view table, std::string_view name) {
  std::string path(table);
  if (!path.empty() && !name.empty()) path += '.';
  return path.append(name);
}

std::string_view parent_of(std::string_view path) {
  const std::size_t dot = path.rfind('.');
  return path.substr(0, dot == std::string_view::npos ? 0 : dot);
}

std::string_view leaf_of(std::string_view path) { return path.substr(path.rfind('.') + 1); }

bool is_within(std::string_view path, std::string_view outer) {
  return path.starts_with(outer) && (path.size() == outer.size() || path[outer.size()] == '.');
}

bool lists(std::string_view list, std::string_view word) {
  for (std::size_t start = 0; start < list.size();) {
    const std::size_t end = std::min(list.find(' ', start), list.size());
    if (list.substr(start, end - start) == word) return true;
    start = end + 1;
  }
  return false;
}

std::vector<std::string_view> words(std::string_view list) {
  std::vector<std::string_view> all;
  for (std::size_t start = 0; start < list.size(); start += all.back().size() + 1) {
    all.push_back(list.substr(start, list.find(' ', start) - start));
  }
  return all;
}

}  // namespace spate
