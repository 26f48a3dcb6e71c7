// y = a·x^b, by least squares on the natural logarithms.
#pragma once

#include <cstddef>
#include <span>

namespace spate {

struct PowerLaw {
  double a = 1, b = 0;
  double log_a_se = 0, b_se = 0;  ///< the standard errors of ln a and of b
  double residual_log_sd = 0;     ///< of ln y about the law, with n − 2 degrees of freedom
  double r_squared = 0;           ///< of the logarithms; NaN if y is constant
  std::size_t n = 0;
  double x_min = 0, x_max = 0;
};

/// Two points leave nothing to estimate an error from.
inline constexpr std::size_t kFewestForPowerLaw = 3;

/// The law through kFewestForPowerLaw or more pairs. All values are above zero, and x is not constant.
PowerLaw fit_power_law(std::span<const double> x, std::span<const double> y);

}  // namespace spate
