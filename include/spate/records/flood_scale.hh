// From the good models of a calibration to one continuous catchment, with floods of the size that the gauge shows.
// docs/continuous.md gives the method.
#pragma once

#include <memory>
#include <span>

#include "spate/model/scenario.hh"
#include "spate/records/quality.hh"

namespace spate {

/// A partial series, with its clustering, the storms' duration and tail, and the two factors on the flow.
/// `models` has the best first. Of `years`, those with usable rain give the annual maxima; there must be two.
Scenario scale_to_gauge(const std::shared_ptr<const Weather>& weather, double area_km2,
                        std::span<const float> gauged_mm, std::span<const Year> years,
                        std::span<const SoilModel> models);

}  // namespace spate
