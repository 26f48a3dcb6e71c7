// The case keys that follow from the declarations of parameters.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "spate/model/keys.hh"

namespace spate {

using KeyList = std::vector<Key>;

/// A copy that lasts as long as the program, for a Key to view. Only for use while all_keys() makes its table.
std::string_view lasting(std::string text);

/// The key of a parameter that stands in `table`, and belongs to `method` if there is one.
Key parameter_key(std::string_view table, const schema::Parameter& parameter, std::string_view method = {});

/// Adds a method's key, or shares the key of that name that an earlier method has added.
void add_or_share(KeyList& keys, const Key& key);

/// The keys of one method, were it to stand in `table`.
template <class Part>
KeyList method_keys(std::string_view table) {
  using Method = schema::Method<Part>;
  KeyList keys;
  keys.reserve(Method::kParameters.size());
  for (const auto& member : Method::kParameters) keys.push_back(parameter_key(table, member.parameter, Method::kWord));
  schema::each_flag<Part>([&](const auto& flag) {
    keys.push_back({table, flag.key, Method::kWord, KeyKind::flag, "", {}, "false", flag.help});
  });
  return keys;
}

/// The key `method` with this help, and then the keys of every method of a variant.
template <class Variant>
KeyList variant_keys(std::string_view table, std::string_view help) {
  KeyList keys{{table, "method", "", KeyKind::method, "", {}, "", help}};
  std::string choices;
  schema::each_method<Variant>([&]<class Part>(const Part& /*part*/) {
    choices.append(choices.empty() ? "" : " ").append(schema::Method<Part>::kWord);
    for (const Key& key : method_keys<Part>(table)) add_or_share(keys, key);
  });
  keys.front().choices = lasting(choices);
  return keys;
}

}  // namespace spate
