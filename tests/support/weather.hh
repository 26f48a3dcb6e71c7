// Seeded weather and soil models, for tests of a continuous catchment.
#pragma once

#include <chrono>
#include <cstddef>
#include <string>
#include <vector>

#include "spate/model/continuous.hh"

namespace spate::testing {

struct Climate {
  std::chrono::minutes step;
  double years = 0;
  bool snow = false;
  bool gaps = false;
};

/// About 1,000 mm of rain a year in spells, from 2001.
Weather made_up_weather(const Climate& climate);

/// Spread over all that a calibration may find, and over other climates.
std::vector<SoilModel> random_soil_models(std::size_t count);

/// Those at the ends of what a calibration may find, and at the ends of what a case may give.
std::vector<SoilModel> extreme_soil_models();
std::vector<SoilModel> outermost_soil_models();

std::string describe(const Climate& climate);
std::string describe(const SoilModel& model);

}  // namespace spate::testing
