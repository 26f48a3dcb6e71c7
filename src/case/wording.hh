// The phrases that messages about a case file are made of.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "case/node.hh"
#include "spate/core/text.hh"
#include "spate/model/keys.hh"

namespace spate::case_file {

/// "found 83.2", "found the text "83,2"".
std::string found(const Node& node);

/// What would be right, such as "a number from 0 to 1".
std::string expectation(const Key& key);

/// The candidate that `word` is likeliest to be a slip for. Empty if none is near.
std::string_view nearest(std::string_view word, const std::vector<std::string_view>& candidates);

/// The message for a name that is none of `known`, the keys that apply where it stands.
std::string unknown_key(std::string_view name, const std::vector<std::string_view>& known);

/// The message for a dotted path that no key has.
std::string unknown_path(std::string_view path);

}  // namespace spate::case_file
