// From the good models of a calibration to one continuous catchment, with floods of the size that the gauge shows.
// docs/continuous.md gives the method.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "spate/model/scenario.hh"
#include "spate/records/quality.hh"

namespace spate {

/// A model that fits the gauge nearly as well as any, with the factor that takes its floods to the gauge's.
struct GoodModel {
  SoilModel model;
  double peak_factor = 1;
};

struct ScaledCatchment {
  Scenario scenario;  ///< a partial series, with its clustering, the storms' duration and tail, and the two factors
  std::vector<GoodModel> good;  ///< their floods lie about those of the scenario
  double correlation = 0;       ///< of their flows with the gauge's, on average
  double flatness = 1;          ///< the flood of an average year, over the highest to expect in five
  double tail_shape_sd = 0;
};

/// `models` has the best first. Of `years`, those with usable rain give the annual maxima; there must be two.
ScaledCatchment scale_to_gauge(const std::shared_ptr<const Weather>& weather, double area_km2,
                               std::span<const float> gauged_mm, std::span<const Year> years,
                               std::span<const SoilModel> models);

}  // namespace spate
