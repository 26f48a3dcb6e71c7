// [sensitivity]: the base case with one key at a time multiplied.
#pragma once

#include <functional>
#include <optional>

#include "case/sweeps.hh"

namespace spate::case_file {

/// The keys and percentages, checked against the first scenario. There are no variations yet.
Sensitivity read_sensitivity(const Grid& grid, Report& report);

/// Makes a run of a varied case and gives its number, or else reports what is wrong with that case.
using AddRun = std::function<std::optional<std::size_t>(const Node& root, Report& report)>;

/// Fills in the variations of a sound case.
void add_variations(Sensitivity& sensitivity, const Grid& grid, const AddRun& add_run);

}  // namespace spate::case_file
