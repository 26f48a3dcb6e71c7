// Losses, which turn rain into excess.
#pragma once

#include <variant>

#include "spate/stats/distribution.hh"

namespace spate {

/// The SCS method: cumulative excess (P − aS)²/(P − aS + S), with S = 25400/curve_number − 254.
struct CurveNumberLoss {
  Distribution curve_number = 100.0;
  Distribution abstraction_ratio = 0.2;
  Distribution retention_log_sd = 0.0;  ///< S is multiplied by exp(sd·z), with z standard normal
  bool operator==(const CurveNumberLoss&) const = default;
};

/// No excess until `initial_mm` has fallen, then the intensity above `continuing_mm_h`.
struct InitialContinuingLoss {
  Distribution initial_mm = 0.0;
  Distribution continuing_mm_h = 0.0;
  bool storm_core = false;  ///< multiplies the initial loss by 0.5 + 0.25·log10 D, held to [0, 1]
  bool operator==(const InitialContinuingLoss&) const = default;
};

/// The intensity above a fixed rate.
struct PhiIndexLoss {
  Distribution rate_mm_h = 0.0;
  bool operator==(const PhiIndexLoss&) const = default;
};

using Loss = std::variant<CurveNumberLoss, InitialContinuingLoss, PhiIndexLoss>;

}  // namespace spate
