// How far the floods of a calibrated soil model may be off. docs/uncertainty.md gives the method.
#pragma once

#include "spate/records/flood_scale.hh"

namespace spate {

/// Standard deviations, beside the spread of the good models. Those of factors are of their logarithms.
struct FloodDoubts {
  double peak_factor = 0;   ///< from the few floods that are gauged
  double depth_factor = 0;  ///< from the few deep storms that are recorded
  double tail_shape = 0;    ///< the rain's own, and the model's error in rare floods
  double model_factor = 0;  ///< the model's own error, which no length of record removes
};

FloodDoubts flood_doubts(const ScaledCatchment& scaled, double gauged_years);

}  // namespace spate
