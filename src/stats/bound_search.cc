#include "stats/bound_search.hh"

#include <algorithm>
#include <cmath>

#include "stats/special.hh"

namespace spate {
namespace {

/// The slopes lose 1e-16/curvature to cancellation.
constexpr double kLeastCurvature = 1e-7;

/// At closeness c, the gap between the bound and the nearest value is e^−c of that between the bound and the mean.
constexpr double kGreatestCloseness = 25;

/// The search for a change in the slope's sign takes steps of kFineStep up to this closeness, and of 1 beyond it.
constexpr double kFineCloseness = 6, kFineStep = 0.4;

}  // namespace

std::vector<double> log_transformed(Values values, double curvature) {
  std::vector<double> transformed(values.size());
  std::ranges::transform(values, transformed.begin(),
                         [&](double value) { return std::log1p(curvature * value) / curvature; });
  return transformed;
}

Parameters search_bound(const Shape& shape, Values values, Profile (*profile)(Values, double)) {
  const Moments moments = sample_moments(values);
  std::vector<double> standard(values.begin(), values.end());
  for (double& value : standard) value = (value - moments.mean) / moments.sd;
  const auto ends = std::ranges::minmax(standard);
  if (!(ends.min < 0 && ends.max > 0)) return {};
  const double to_beat = log_likelihood(shape, shape.by_moments({0, 1, moments.skew}), standard);

  // The closeness is signed like the curvature.
  const auto at = [&](double closeness) {
    const double curvature = std::expm1(-std::abs(closeness)) / (closeness < 0 ? ends.max : ends.min);
    return profile(standard, off_zero(curvature, kLeastCurvature));
  };
  const auto slope = [&](double closeness) { return at(closeness).slope; };

  const double first_slope = slope(0);
  const double uphill = first_slope < 0 ? -1 : 1;
  for (const double side : {uphill, -uphill}) {
    double near = 0;
    double near_slope = first_slope;
    while (std::abs(near) < kGreatestCloseness) {
      const double far = near + side * (std::abs(near) < kFineCloseness ? kFineStep : 1);
      const Profile ahead = at(far);
      if (side * near_slope >= 0 && side * ahead.slope < 0) {
        Parameters best = at(root(slope, near, far, near_slope, ahead.slope)).parameters;
        if (log_likelihood(shape, best, standard) >= to_beat) {
          return {moments.mean + moments.sd * best[0], moments.sd * best[1], best[2]};
        }
      }
      if (ahead.last) break;
      near = far;
      near_slope = ahead.slope;
    }
  }
  return {};
}

}  // namespace spate
