// The entries of [uncertainty.keys], whose names are themselves dotted keys.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "case/node.hh"

namespace spate::case_file {

inline constexpr std::string_view kUncertainKeys = "uncertainty.keys";

/// Each under its whole dotted name, whether that was written in quotes or as nested tables.
std::vector<NodePtr> uncertain_entries(const Node& root);

/// What follows "uncertainty.keys." in a path, without quotes. Empty for any other path.
std::string within_uncertain_keys(std::string_view path);

/// Throws InputError, at `place`, if `value` is `false` and the case has no such entry to drop.
void require_dropped_entry(const Node& root, const std::string& name, const Node& value, const std::string& place);

/// A copy with `value` as the entry `name`, or as one key of an entry, as in "loss.curve_number.sd".
NodePtr with_uncertain_entry(const Node& root, const std::string& name, const Node& value);

}  // namespace spate::case_file
