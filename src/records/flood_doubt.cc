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
  // Tuned, for the best interval score of the 90% band on half of the real catchments: see docs/validation.md.
  // As for the mean of a sample, the factor's error grows with the spread of the floods, and falls with their number.
  constexpr double kFactorErrorOfOneYear = 0.47, kLeastModelError = 0.06, kErrorOfMisfit = 0.09;
  constexpr double kModelTailError =
      0.07;  // the model's error in the rarer floods alone, which only the tail can carry
  constexpr double kMostFactorError = 0.8;  // a band of 1 to 14, which keeps the factor's far tail in its key's range
  const double spread = -std::log(scaled.flatness);
  const double unexplained = 1 - std::pow(std::max(scaled.correlation, 0.0), 2);
  return {.peak_factor = std::fmin(kFactorErrorOfOneYear * spread / std::sqrt(gauged_years), kMostFactorError),
          .depth_factor = depth_doubt(scaled.scenario),
          .tail_shape = std::hypot(scaled.tail_shape_sd, kModelTailError),
          .model_factor = kLeastModelError + kErrorOfMisfit * unexplained};
}

}  // namespace spate
