// Fits the soil model to gauged flow. docs/continuous.md gives the method.
//
// `gauged_mm` is as `gauged_depths` gives it, and must vary.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "spate/model/continuous.hh"

#include "spate/stats/efficiency.hh"

namespace spate {

struct SoilCalibration {
  SoilModel best;
  double misfit = 0;  ///< of the best: about 1 less its mean Kling–Gupta efficiency, on all flows and on the high ones
  std::vector<std::string_view> at_bounds;  ///< the keys of the best that the search would have taken further
  std::vector<SoilModel> good;              ///< a sample of the models that fit nearly as well, the best of them first
};

struct SoilSearch {
  bool evaporation = false;  ///< fit a factor on it, in place of the exchange, which the flow cannot tell from it
  bool good_models = false;  ///< go on to find them, which takes as long again
};

/// Snow is fitted if the weather has temperatures.
SoilCalibration calibrate_soil(const Weather& weather, std::span<const float> gauged_mm, SoilSearch search = {});

/// A model that was fitted to one part of the gauged flow, on the other part.
struct UnseenYears {
  std::size_t first_step = 0, last_step = 0;
  Efficiency efficiency;
  double peak_error_percent = 0;  ///< of its highest floods, after the factor from the part that it saw
};

/// Klemeš's (1986) split-sample test: each half of the gauged flow in turn, cut at a whole year. Nothing for a half
/// whose flow does not vary, nor for under two years.
std::vector<UnseenYears> split_sample_test(const Weather& weather, std::span<const float> gauged_mm);

}  // namespace spate
