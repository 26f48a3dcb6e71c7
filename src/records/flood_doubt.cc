#include "spate/records/flood_doubt.hh"

#include <algorithm>
#include <cmath>

#include "spate/kernels/recorded_storms.hh"

namespace spate {
namespace {

/// The tail's scale is the mean excess of its storms, so its relative error is that of a mean of so many. This is
/// what that does to the storm of ten years.
double depth_doubt(const Scenario& scenario) {
  constexpr double kYears = 10;
  const RecordedStorms recorded = recorded_storms(scenario);
  const auto count = static_cast<double>(recorded.tail_size);
  const double excess_mm = recorded.tail_scale_mm * std::log(kYears * count / recorded.years);
  return excess_mm / (recorded.storms[recorded.tail_size].depth_mm + excess_mm) / std::sqrt(count);
}

}  // namespace

FloodDoubts flood_doubts(const ScaledCatchment& scaled, double gauged_years) {
  return {.peak_factor = 0.001 * scaled.correlation / gauged_years,
          .depth_factor = depth_doubt(scaled.scenario),
          .tail_shape = scaled.tail_shape_sd,
          .model_factor = 0.001 * scaled.correlation};
}

}  // namespace spate
