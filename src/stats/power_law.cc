#include "spate/stats/power_law.hh"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>

#include "spate/core/expect.hh"
#include "spate/core/numerics.hh"

namespace spate {
namespace {

Eigen::VectorXd logarithms(std::span<const double> values) {
  return Eigen::Map<const Eigen::ArrayXd>(values.data(), std::ssize(values)).log();
}

}  // namespace

PowerLaw fit_power_law(std::span<const double> x, std::span<const double> y) {
  SPATE_EXPECT(x.size() == y.size() && x.size() >= kFewestForPowerLaw);
  SPATE_EXPECT(std::ranges::min(x) > 0 && std::ranges::min(y) > 0 && std::ranges::min(x) < std::ranges::max(x));
  PowerLaw law{.n = x.size(), .x_min = std::ranges::min(x), .x_max = std::ranges::max(x)};
  if (std::ranges::min(y) == std::ranges::max(y)) {
    law.a = y.front();
    law.r_squared = kNan;
    return law;
  }
  // Centred, the two columns of the design are orthogonal, and no digits are lost to their cancelling.
  const Eigen::VectorXd log_x = logarithms(x);
  const Eigen::VectorXd log_y = logarithms(y);
  const Eigen::VectorXd u = log_x.array() - log_x.mean();
  const Eigen::VectorXd v = log_y.array() - log_y.mean();
  const auto n = static_cast<double>(law.n);
  law.b = u.dot(v) / u.squaredNorm();
  law.a = std::exp(log_y.mean() - law.b * log_x.mean());
  const double unexplained = (v - law.b * u).squaredNorm();
  law.residual_log_sd = std::sqrt(unexplained / (n - 2));
  law.b_se = law.residual_log_sd / u.norm();
  law.log_a_se = law.b_se * log_x.norm() / std::sqrt(n);
  law.r_squared = 1 - unexplained / v.squaredNorm();
  return law;
}

}  // namespace spate
