// [sensitivity]: the base case with one key at a time multiplied.
#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include "case/sweeps.hh"

namespace spate::case_file {

/// The keys and percentages, checked against the first scenario. There are no variations yet.
Sensitivity read_sensitivity(const Grid& grid, Report& report);

/// Makes a run of a varied case and gives its number, or else reports what is wrong with that case.
using AddRun = std::function<std::optional<std::size_t>(const Node& root, Report& report)>;

/// Fills in the variations of a sound case.
void add_variations(Sensitivity& sensitivity, const Grid& grid, const AddRun& add_run);

/// The value of a key in a case, or else its default. Null if there is neither.
const Node* value_in(const Node& root, std::string_view path);

/// A number, each number of a list, or each draw of a distribution, times `factor`, which is not negative.
NodePtr scaled(const Node& value, double factor);

}  // namespace spate::case_file
