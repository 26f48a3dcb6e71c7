// The regularised incomplete beta function, fitted to a storm's mass curve.
#pragma once

#include <span>

namespace spate {

struct BetaCurve {
  double alpha = 1, beta = 1;
  double rms_error = 0;  ///< as a share of the depth
};

/// One burst with traces of rain around it is fitted ever better by ever more extreme shapes, so they are held to
/// these.
inline constexpr double kLeastCurveShape = 0.05;
inline constexpr double kGreatestCurveShape = 100;

/// The curve with the least squared error at the ends of the steps. `rain` is the depth in each of three or more equal
/// steps, with a sum above zero.
BetaCurve fit_beta_curve(std::span<const double> rain);

}  // namespace spate
