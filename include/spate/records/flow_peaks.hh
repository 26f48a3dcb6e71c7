// The floods in a series of gauged or modelled flow, which has a value or NaN for each step of the weather.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "spate/model/continuous.hh"
#include "spate/records/quality.hh"

namespace spate {

/// `flow`, with the gaps of `gauged_mm`.
std::vector<float> where_gauged(std::span<const float> flow, std::span<const float> gauged_mm);

/// The highest floods of a series of flow that are over five days apart, highest first: their steps, and their flows.
std::vector<std::size_t> flood_steps(const Weather& weather, std::span<const float> flow, std::size_t count);
std::vector<float> highest_floods(const Weather& weather, std::span<const float> flow, std::size_t count);

/// The highest flow of each year whose rain is usable.
std::vector<AnnualMaximum> highest_of_years(std::span<const float> flow, std::span<const Year> years);

/// The gauge's highest floods over the model's highest in the same steps, whether or not they are the same floods.
double gauged_over_modelled(const Weather& weather, std::span<const float> gauged_mm,
                            std::span<const float> modelled_mm);

}  // namespace spate
