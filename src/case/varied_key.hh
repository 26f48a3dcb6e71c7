// What [sensitivity] and [uncertainty] have in common: which keys can be varied, and how a value is multiplied.
#pragma once

#include <string>
#include <string_view>

#include "case/node.hh"

namespace spate::case_file {

/// Why the key cannot be varied about this base case. Empty if it can. Unless it is to be `multiplied`, it may also be
/// a number that the case derives.
std::string why_not_varied(const Node& base, const std::string& path, bool multiplied = true);

/// The value of a key in a case, or else its default. Null if there is neither.
const Node* value_in(const Node& root, std::string_view path);

/// A number, each number of a list, or each draw of a distribution, times `factor`, which is not negative.
NodePtr scaled(const Node& value, double factor);

}  // namespace spate::case_file
