// The gamma distribution (shape, scale) and Pearson III (mean, standard deviation, skew), which shifts or reflects it.
#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "spate/core/numerics.hh"
#include "stats/bootstrap.hh"
#include "stats/bound_search.hh"
#include "stats/families.hh"
#include "stats/special.hh"

namespace spate {
namespace {

/// Near zero skew the gamma's shape grows without bound. The Cornish–Fisher expansion takes over there, and is within
/// 1e-9 of it for probabilities down to 1e-9.
constexpr double kSmallSkew = 0.02;

double cornish_fisher(double skew, double z) {
  const double zz = z * z;
  const double first = (zz - 1) / 6;
  const double second = z * (zz - 7) / 144;
  const double third = -((3 * zz + 7) * zz - 16) / 6480;
  const double fourth = z * ((9 * zz + 256) * zz - 433) / 622080;
  return z + skew * (first + skew * (second + skew * (third + skew * fourth)));
}

double shape_of(double skew) { return 4 / (skew * skew); }

/// The Pearson III value with mean 0 and standard deviation 1 that is exceeded with `probability`.
double frequency_factor(double skew, double probability) {
  if (std::abs(skew) < kSmallSkew) return cornish_fisher(skew, normal_exceeded_with(probability));
  return (gamma_tail_inverse(shape_of(skew), probability, skew > 0) - shape_of(skew)) * skew / 2;
}

double pearson3_exceedance(Values p, double value) {
  const double skew = p[2];
  if (std::abs(skew) >= kSmallSkew) {
    return gamma_tail(shape_of(skew), shape_of(skew) + 2 * (value - p[0]) / p[1] / skew, skew > 0);
  }
  const double factor = std::clamp((value - p[0]) / p[1], -50.0, 50.0);
  double z = factor;
  for (int step = 0; step < 5; ++step) z -= (cornish_fisher(skew, z) - factor) / (1 + skew * z / 3);
  return normal_below(-z);
}

/// In a form that tends to the normal's as the skew vanishes.
double pearson3_log_density(Values p, double value) {
  const double factor = (value - p[0]) / p[1];
  const double x = factor * p[2] / 2;
  if (x <= -1) return -kInfinity;
  return -factor * factor * log_shortfall(x) - std::log(p[1] * (1 + x)) - stirling_error(shape_of(off_zero(p[2]))) -
         kLogRootTwoPi;
}

double pearson3_draw(Values p, Draws& draws) {
  const double skew = p[2];
  if (std::abs(skew) < kSmallSkew) return p[0] + p[1] * cornish_fisher(skew, draws.normal());
  return p[0] + p[1] * (draws.gamma(shape_of(skew)) - shape_of(skew)) * skew / 2;
}

/// Hosking and Wallis (1997), appendix A.9: the shape is within 5e-5.
Parameters pearson3_by_l_moments(const LMoments& m) {
  const double t = std::abs(off_zero(m.skew));
  if (t > 1 - 1e-6) return {};
  const double z = t < 1. / 3 ? 3 * std::numbers::pi * t * t : 1 - t;
  const double shape =
      t < 1. / 3 ? (1 + 0.2906 * z) / (z * (1 + z * (0.1882 + z * 0.0442)))
                 : z * (0.36067 + z * (-0.59567 + z * 0.25361)) / (1 + z * (-2.78861 + z * (2.56096 - z * 0.77045)));
  return {m.mean, m.scale * (std::sqrt(std::numbers::pi * shape) * gamma_half_ratio(shape)),
          std::copysign(2 / std::sqrt(shape), m.skew)};
}

/// 1 + curvature·value is a gamma variable with mean 1.
Profile pearson3_profile(Values values, double curvature) {
  double gap = 0;
  double gap_slope = 0;
  for (const double value : values) {
    gap += value * value * log_shortfall(curvature * value);
    gap_slope += value * value / (1 + curvature * value);
  }
  const auto n = static_cast<double>(values.size());
  const double shape = likeliest_gamma_shape(curvature * curvature * gap / n);
  const double cv = std::copysign(1 / std::sqrt(shape), curvature);
  return {{0, cv / curvature, 2 * cv}, 1 / curvature - (shape - 1) * curvature * gap_slope / n, shape <= 1};
}

Parameters gamma_with(double mean, double shape) { return {shape, mean / shape}; }

Parameters gamma_by_l_moments(const LMoments& m) {
  const auto misfit = [&](double log_shape) {
    const double shape = std::exp(log_shape);
    return std::log(m.scale / m.mean * shape * gamma_half_ratio(shape) / std::numbers::inv_sqrtpi);
  };
  const double log_shape = root(misfit, -14, 80);
  return std::isnan(log_shape) ? Parameters{} : gamma_with(m.mean, std::exp(log_shape));
}

Parameters gamma_by_likelihood(Values values) {
  const double mean = sample_moments(values).mean;
  double gap = 0;
  for (const double value : values) {
    const double x = (value - mean) / mean;
    gap += x < -0.5 ? x - std::log(value / mean) : x * x * log_shortfall(x);
  }
  return gamma_with(mean, likeliest_gamma_shape(gap / static_cast<double>(values.size())));
}

double gamma_sd(Values p) { return std::sqrt(p[0]) * p[1]; }

std::array<double, 3> as_pearson3(Values p) { return {p[0] * p[1], gamma_sd(p), 2 / std::sqrt(p[0])}; }

// A skewed gamma has values far closer to zero than a Pearson III can tell from its bound, so it has its own formulae.
bool is_skewed(Values p) { return p[0] < shape_of(kSmallSkew); }

double gamma_exceeded_with(Values p, double probability) {
  if (is_skewed(p)) return p[1] * gamma_tail_inverse(p[0], probability, true);
  return kPearson3.exceeded_with(as_pearson3(p), probability);
}

double gamma_exceedance(Values p, double value) {
  return is_skewed(p) ? gamma_tail(p[0], value / p[1], true) : pearson3_exceedance(as_pearson3(p), value);
}

double gamma_log_density(Values p, double value) {
  if (!is_skewed(p)) return pearson3_log_density(as_pearson3(p), value);
  const double ratio = value / p[1] / p[0];
  return (p[0] - 1) * std::log(ratio) - p[0] * (ratio - 1) - std::log(gamma_sd(p)) - stirling_error(p[0]) -
         kLogRootTwoPi;
}

// The form of both is about a third of the skew while that is small, like the lognormal's.
double form_of(double skew) { return std::asinh(skew) / 3; }

double skew_of(double form) { return std::sinh(3 * form); }

}  // namespace

constinit const Shape kPearson3{
    .by_moments = mean_sd_skew,
    .by_l_moments = pearson3_by_l_moments,
    .by_likelihood = [](Values values) { return search_bound(kPearson3, values, pearson3_profile); },
    .exceeded_with = [](Values p, double probability) { return p[0] + p[1] * frequency_factor(p[2], probability); },
    .exceedance = pearson3_exceedance,
    .log_density = pearson3_log_density,
    .form = {[](Values p) { return form_of(p[2]); },
             [](double form) {
               return Parameters{0, 1, skew_of(form)};
             },
             -0.8, 0.8},
    .draw = pearson3_draw,
};

constinit const Shape kGamma{
    .by_moments = [](const Moments& m) { return gamma_with(m.mean, (m.mean / m.sd) * (m.mean / m.sd)); },
    .by_l_moments = gamma_by_l_moments,
    .by_likelihood = gamma_by_likelihood,
    .exceeded_with = gamma_exceeded_with,
    .exceedance = gamma_exceedance,
    .log_density = gamma_log_density,
    .form = {[](Values p) { return form_of(as_pearson3(p)[2]); },
             [](double form) {
               return Parameters{shape_of(std::max(skew_of(form), 1e-8)), 1};
             },
             0, 1},
    .scale = gamma_sd,
    .draw = [](Values p, Draws& draws) { return p[1] * draws.gamma(p[0]); },
};

}  // namespace spate
