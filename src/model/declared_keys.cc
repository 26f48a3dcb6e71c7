#include "model/declared_keys.hh"

#include <fmt/format.h>

#include <algorithm>
#include <forward_list>

namespace spate {

std::string_view lasting(std::string text) {
  static std::forward_list<std::string> texts;
  return texts.emplace_front(std::move(text));
}

Key parameter_key(std::string_view table, const schema::Parameter& parameter, std::string_view method) {
  const auto& [key, unit, range, number, help, choices, replaces] = parameter.input;
  const std::string_view fallback = number ? lasting(fmt::format("{}", *number)) : "";
  return {table, key, method, KeyKind::parameter, unit, range, fallback, help, choices, replaces};
}

void add_or_share(KeyList& keys, const Key& key) {
  const auto shared = std::ranges::find(keys, key.name, &Key::name);
  if (shared == keys.end()) {
    keys.push_back(key);
    return;
  }
  shared->methods = lasting(fmt::format("{} {}", shared->methods, key.methods));
  // A key has one default, so that of a later method can only be told. The case reader takes it from the declaration.
  if (key.fallback != shared->fallback) {
    const std::string_view fallback = key.fallback.empty() ? "no value" : key.fallback;
    shared->help = lasting(fmt::format("{} ({} by default with {})", shared->help, fallback, key.methods));
  }
}

}  // namespace spate
