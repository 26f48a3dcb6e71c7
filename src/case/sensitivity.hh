// [sensitivity]: the base case with one key at a time multiplied.
#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "case/sweeps.hh"

namespace spate::case_file {

/// The keys and percentages, checked against the first scenario. There are no variations yet.
Sensitivity read_sensitivity(const Grid& grid, Report& report);

/// Fills in the variations of a sound case, and returns the case of each run that they add after the scenarios.
/// `check` reports whatever is wrong with a case.
std::vector<NodePtr> add_variations(Sensitivity& sensitivity, const Grid& grid,
                                    const std::function<void(const Node& root, Report& report)>& check);

/// The value of a key in a case, or else its default. Null if there is neither.
const Node* value_in(const Node& root, std::string_view path);

/// A number, each number of a list, or each draw of a distribution, times `factor`, which is not negative.
NodePtr scaled(const Node& value, double factor);

}  // namespace spate::case_file
