#include "spate/stats/beta_curve.hh"

#include <Eigen/Core>
#include <algorithm>
#include <boost/math/special_functions/beta.hpp>
#include <cmath>
#include <numeric>
#include <vector>

#include "spate/core/expect.hh"
#include "stats/in_double.hh"

namespace spate {
namespace {

/// A mass curve is smooth enough that more points change nothing but the time taken.
constexpr Eigen::Index kMostPoints = 32;
constexpr int kMostSteps = 40;
constexpr double kLastStep = 1e-3;        ///< in ln α and ln β, so both are found to about 0.1%
constexpr double kDifferenceStep = 1e-5;  ///< for the derivatives

/// ln α and ln β.
using Shapes = Eigen::Vector2d;

struct MassCurve {
  Eigen::VectorXd time, share;
};

Shapes clamped(const Shapes& shapes) {
  return shapes.cwiseMax(std::log(kLeastCurveShape)).cwiseMin(std::log(kGreatestCurveShape));
}

MassCurve mass_curve(std::span<const double> rain) {
  std::vector<double> fallen(rain.size());
  std::partial_sum(rain.begin(), rain.end(), fallen.begin());
  const Eigen::Index steps = std::ssize(rain);
  const Eigen::Index points = std::min(steps - 1, kMostPoints);
  MassCurve curve{Eigen::VectorXd(points), Eigen::VectorXd(points)};
  for (Eigen::Index i = 0; i < points; ++i) {
    const Eigen::Index step = (2 * (i + 1) * steps + points + 1) / (2 * (points + 1));
    curve.time[i] = static_cast<double>(step) / static_cast<double>(steps);
    curve.share[i] = fallen[step - 1] / fallen.back();
  }
  return curve;
}

/// From the mean and variance of the time at which the rain falls.
Shapes by_moments(std::span<const double> rain) {
  const Eigen::Map<const Eigen::ArrayXd> depth(rain.data(), std::ssize(rain));
  const double step = 1 / static_cast<double>(rain.size());
  const Eigen::ArrayXd time = Eigen::ArrayXd::LinSpaced(depth.size(), step / 2, 1 - step / 2);
  const double mean = (depth * time).sum() / depth.sum();
  const double variance = (depth * (time - mean).square()).sum() / depth.sum() + step * step / 12;
  const double size = mean * (1 - mean) / variance - 1;
  return clamped({std::log(size * mean), std::log(size * (1 - mean))});
}

Eigen::VectorXd errors(const MassCurve& curve, const Shapes& shapes) {
  const double alpha = std::exp(shapes[0]);
  const double beta = std::exp(shapes[1]);
  return curve.time.unaryExpr([&](double t) { return boost::math::ibeta(alpha, beta, t, InDouble()); }) - curve.share;
}

}  // namespace

// Levenberg's damped Gauss-Newton steps: a record has thousands of storms, and a direct search takes ten times as long.
BetaCurve fit_beta_curve(std::span<const double> rain) {
  SPATE_EXPECT(rain.size() >= 3 && std::ranges::max(rain) > 0);
  const MassCurve curve = mass_curve(rain);
  Shapes shapes = by_moments(rain);
  Eigen::VectorXd error = errors(curve, shapes);
  double damping = 1e-4;
  for (int i = 0; i < kMostSteps; ++i) {
    const Eigen::VectorXd u = (errors(curve, shapes + Shapes(kDifferenceStep, 0)) - error) / kDifferenceStep;
    const Eigen::VectorXd v = (errors(curve, shapes + Shapes(0, kDifferenceStep)) - error) / kDifferenceStep;
    const double uu = u.dot(u) + damping;
    const double vv = v.dot(v) + damping;
    const double uv = u.dot(v);
    const Shapes step(uv * v.dot(error) - vv * u.dot(error), uv * u.dot(error) - uu * v.dot(error));
    const Shapes trial = clamped(shapes + step / (uu * vv - uv * uv));
    const bool settled = (trial - shapes).norm() < kLastStep;
    const Eigen::VectorXd trial_error = errors(curve, trial);
    const bool better = trial_error.squaredNorm() < error.squaredNorm();
    if (better) {
      shapes = trial;
      error = trial_error;
    }
    if (settled) break;
    damping *= better ? 0.1 : 10;
  }
  return {std::exp(shapes[0]), std::exp(shapes[1]), error.norm() / std::sqrt(static_cast<double>(error.size()))};
}

}  // namespace spate
