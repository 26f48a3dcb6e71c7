// A gauge record as the soil model takes it. docs/continuous.md gives the rules.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "spate/model/continuous.hh"
#include "spate/records/record.hh"

namespace spate {

/// The record's mean rain, its evaporation, and its temperature if it has one. A gap in either of those takes the mean
/// of its month and hour. Throws InputError at `path` if there is no such mean, no evaporation, or under a year of
/// rain.
Weather weather_of(const Record& record, const std::string& path);

/// The record's flow as a depth in each step, with gaps also where the model cannot know it: in a gap of the rain, and
/// for as long again. Empty for a record without flow.
std::vector<float> gauged_depths(const Record& record, double area_km2);

/// The steps that have a gauged depth, and the years that they make.
std::vector<std::size_t> gauged_steps(std::span<const float> gauged_mm);
double gauged_years(const Weather& weather, std::span<const float> gauged_mm);

/// The share of the precipitation that falls below 0 °C; 0 without temperatures.
double frozen_share(const Record& record);

/// The share of the steps with known rain whose temperature is a gap; 0 without temperatures.
double missing_temperature_share(const Record& record);

enum class Hemisphere : std::uint8_t { north, south };

/// The one in whose summer a series of the record, such as its temperature, is the higher.
Hemisphere hemisphere_of(const Record& record, std::span<const double> series);

/// Potential evaporation for each step of a record that has none: a sine wave that peaks in early July or January.
std::vector<double> seasonal_evaporation(const Record& record, Hemisphere hemisphere, double yearly_mm);

}  // namespace spate
