// The Gumbel and generalised extreme value distributions. The GEV's shape has Hosking's sign: positive is bounded
// above.
#include <algorithm>
#include <cmath>
#include <numbers>

#include "spate/core/numerics.hh"
#include "stats/bound_search.hh"
#include "stats/families.hh"
#include "stats/special.hh"

namespace spate {
namespace {

double reduced_variate(double exceedance) { return -std::log(-std::log1p(-exceedance)); }

double reduced_exceedance(double variate) { return -std::expm1(-std::exp(-variate)); }

Parameters gumbel_with(double mean, double scale) { return {mean - std::numbers::egamma * scale, scale}; }

Parameters gumbel_by_moments(const Moments& m) { return gumbel_with(m.mean, m.sd * std::sqrt(6.0) / std::numbers::pi); }

/// The scale equals the mean less the mean weighted by e^(−value/scale). That has one root, which Newton's method finds
/// within a bracket.
Parameters gumbel_by_likelihood(Values values) {
  const Moments moments = sample_moments(values);
  const double least = std::ranges::min(values);
  double low = 0;
  double high = moments.mean - least;
  double scale = std::min(gumbel_by_moments(moments)[1], high);
  for (int iteration = 0; iteration < 100; ++iteration) {
    double weights = 0;
    double first = 0;
    double second = 0;
    for (const double value : values) {
      const double z = (value - least) / scale;
      const double weight = std::exp(-z);
      weights += weight;
      first += weight * z;
      second += weight * z * z;
    }
    first /= weights;
    const double step = ((moments.mean - least) / scale - 1 - first) / (1 + second / weights - first * first);
    (step > 0 ? low : high) = scale;
    scale *= 1 + step;
    if (std::abs(step) < 1e-7) {  // what remains is of the order of its square
      return {least - scale * (std::log(weights / static_cast<double>(values.size())) + first * step), scale};
    }
    if (scale <= low || scale >= high) scale = (low + high) / 2;
  }
  return {kNan, kNan};
}

double gumbel_log_density(Values p, double value) {
  const double variate = (value - p[0]) / p[1];
  return -variate - std::exp(-variate) - std::log(p[1]);
}

/// Γ(1 + order·k)/Γ(1 + k)^order − 1.
double gamma_excess(double order, double k) { return std::expm1(log_gamma_1p(order * k) - order * log_gamma_1p(k)); }

double gev_skew(double k) {
  const auto exact = [](double shape) {
    const double second = gamma_excess(2, shape);
    return (3 * second - gamma_excess(3, shape)) / (second * std::copysign(std::sqrt(second), shape));
  };
  constexpr double kNear = 1e-4;  // the formula loses 1e-16/k² to cancellation
  return std::abs(k) < kNear ? std::lerp(exact(-kNear), exact(kNear), (k / kNear + 1) / 2) : exact(k);
}

/// `spread` is the scale times Γ(1 + k).
Parameters gev_with(double mean, double spread, double k) {
  const double log_gamma = log_gamma_1p(k);
  const double scale = spread * std::exp(-log_gamma);
  return {mean + scale * std::expm1(log_gamma) / k, scale, k};
}

Parameters gev_by_moments(const Moments& m) {
  // The skew falls from 4e5 to −7e4 over this range, and a sample's is within √n.
  const double k =
      off_zero(root([&](double x) { return std::asinh(gev_skew(x)) - std::asinh(m.skew); }, -0.333333, 10), 1e-8);
  return gev_with(m.mean, m.sd * std::abs(k) / std::sqrt(gamma_excess(2, k)), k);
}

Parameters gev_by_l_moments(const LMoments& m) {
  const auto fall = [](double base, double k) { return -std::expm1(-off_zero(k) * std::log(base)); };
  const double k = off_zero(root([&](double x) { return 2 * fall(3, x) / fall(2, x) - 3 - m.skew; }, -0.999999, 20));
  if (std::isnan(k)) return {};
  return gev_with(m.mean, m.scale * k / fall(2, k), k);
}

Profile gev_profile(Values values, double curvature) {
  const std::vector<double> transformed = log_transformed(values, curvature);
  const Parameters gumbel = gumbel_by_likelihood(transformed);
  const double k = -curvature * gumbel[1];
  const auto derivative = [&](double value) { return (std::exp((gumbel[0] - value) / gumbel[1]) - 1) / gumbel[1]; };
  return {{std::expm1(curvature * gumbel[0]) / curvature, gumbel[1] * std::exp(curvature * gumbel[0]), k},
          profile_slope(values, transformed, curvature, derivative),
          k >= 1};
}

double gev_exceeded_with(Values p, double probability) {
  const double k = off_zero(p[2]);
  return p[0] - p[1] * (std::expm1(-k * reduced_variate(probability)) / k);
}

/// Infinite beyond the bound.
double gev_variate(Values p, double value) {
  const double k = off_zero(p[2]);
  return -std::log1p(std::max(k * ((p[0] - value) / p[1]), -1.0)) / k;
}

double gev_log_density(Values p, double value) {
  const double variate = gev_variate(p, value);
  return std::isinf(variate) ? -kInfinity : (p[2] - 1) * variate - std::exp(-variate) - std::log(p[1]);
}

}  // namespace

constinit const Shape kGumbel{
    .by_moments = gumbel_by_moments,
    .by_l_moments = [](const LMoments& m) { return gumbel_with(m.mean, m.scale / std::numbers::ln2); },
    .by_likelihood = gumbel_by_likelihood,
    .exceeded_with = [](Values p, double probability) { return p[0] + p[1] * reduced_variate(probability); },
    .exceedance = [](Values p, double value) { return reduced_exceedance((value - p[0]) / p[1]); },
    .log_density = gumbel_log_density,
};

constinit const Shape kGev{
    .by_moments = gev_by_moments,
    .by_l_moments = gev_by_l_moments,
    .by_likelihood = [](Values values) { return search_bound(kGev, values, gev_profile); },
    .exceeded_with = gev_exceeded_with,
    .exceedance = [](Values p, double value) { return reduced_exceedance(gev_variate(p, value)); },
    .log_density = gev_log_density,
    .form = {[](Values p) { return p[2]; },
             [](double form) {
               return Parameters{0, 1, form};
             },
             -0.6, 1},
};

}  // namespace spate
