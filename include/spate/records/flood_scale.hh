// From the good models of a calibration to one continuous catchment, with floods of the size that the gauge shows.
// docs/continuous.md gives the method.
#pragma once

#include <memory>
#include <span>

#include "spate/model/scenario.hh"
#include "spate/records/quality.hh"

namespace spate {

struct ScaledCatchment {
  Scenario scenario;  ///< a partial series, with its clustering and the storm's duration
  /// The peak factor is the product of these.
  double for_gauge = 1;   ///< takes the model's continuous run to the floods that the gauge and all the models suggest
  double for_storms = 1;  ///< takes the drawn storms to that run
};

/// `models` has the best first. Of `years`, those with usable rain give the annual maxima; there must be two.
ScaledCatchment scale_to_gauge(const std::shared_ptr<const Weather>& weather, double area_km2,
                               std::span<const float> gauged_mm, std::span<const Year> years,
                               std::span<const SoilModel> models);

}  // namespace spate
