// The normal distribution, and the lognormal with three parameters: mean, standard deviation and skew.
#include <cmath>
#include <numbers>

#include "spate/core/numerics.hh"
#include "stats/bound_search.hh"
#include "stats/families.hh"
#include "stats/special.hh"

namespace spate {
namespace {

Parameters normal_by_likelihood(Values values) {
  const Moments moments = sample_moments(values);
  return {moments.mean, moments.sd * std::sqrt(1 - 1 / static_cast<double>(values.size()))};
}

double normal_log_density(Values p, double value) {
  const double z = (value - p[0]) / p[1];
  return -z * z / 2 - std::log(p[1]) - kLogRootTwoPi;
}

/// The spread of a lognormal's distance from its bound. Both members take the sign of the skew.
struct Spread {
  double cv;
  double log_sd;

  static Spread of_skew(double skew) {
    const double cv = 2 * std::sinh(std::asinh(off_zero(skew) / 2) / 3);  // the root of skew = cv³ + 3 cv
    return {cv, std::copysign(std::sqrt(std::log1p(cv * cv)), cv)};
  }
  static Spread of_log_sd(double log_sd) {
    return {std::copysign(std::sqrt(std::expm1(log_sd * log_sd)), log_sd), log_sd};
  }
  [[nodiscard]] double skew() const { return cv * (cv * cv + 3); }
  [[nodiscard]] double normal_score(double factor) const { return std::log1p(cv * factor) / log_sd + log_sd / 2; }
};

/// Hosking and Wallis (1997), appendix A.8: within 2.5e-6 for an L-skew up to 0.94.
Parameters lognormal3_by_l_moments(const LMoments& moments) {
  if (std::abs(moments.skew) > 0.94) return {};
  const double t = moments.skew * moments.skew;
  const Spread spread =
      Spread::of_log_sd(off_zero(moments.skew) * (2.0466534 + t * (-3.6544371 + t * (1.8396733 - t * 0.20360244))) /
                        (1 + t * (-2.0182173 + t * (1.2420401 - t * 0.21741801))));
  return {moments.mean, moments.scale * spread.cv / std::erf(spread.log_sd / 2), spread.skew()};
}

Profile lognormal3_profile(Values values, double curvature) {
  const std::vector<double> transformed = log_transformed(values, curvature);
  const Parameters normal = normal_by_likelihood(transformed);
  const Spread spread = Spread::of_log_sd(curvature * normal[1]);
  const double growth = std::expm1(curvature * normal[0] + spread.log_sd * spread.log_sd / 2);
  const auto derivative = [&](double value) { return (normal[0] - value) / (normal[1] * normal[1]); };
  return {{growth / curvature, (1 + growth) * spread.cv / curvature, spread.skew()},
          profile_slope(values, transformed, curvature, derivative)};
}

double lognormal3_exceeded_with(Values p, double probability) {
  const Spread spread = Spread::of_skew(p[2]);
  return p[0] +
         p[1] * (std::expm1(spread.log_sd * (normal_exceeded_with(probability) - spread.log_sd / 2)) / spread.cv);
}

double lognormal3_exceedance(Values p, double value) {
  const Spread spread = Spread::of_skew(p[2]);
  const double factor = (value - p[0]) / p[1];
  if (spread.cv * factor <= -1) return spread.cv > 0 ? 1 : 0;
  return normal_below(-spread.normal_score(factor));
}

double lognormal3_log_density(Values p, double value) {
  const Spread spread = Spread::of_skew(p[2]);
  const double factor = (value - p[0]) / p[1];
  if (spread.cv * factor <= -1) return -kInfinity;
  const double z = spread.normal_score(factor);
  return -z * z / 2 - std::log(p[1] * (1 + spread.cv * factor) * (spread.log_sd / spread.cv)) - kLogRootTwoPi;
}

}  // namespace

constinit const Shape kNormal{
    .by_moments =
        [](const Moments& m) {
          return Parameters{m.mean, m.sd};
        },
    .by_l_moments =
        [](const LMoments& m) {
          return Parameters{m.mean, m.scale / std::numbers::inv_sqrtpi};
        },
    .by_likelihood = normal_by_likelihood,
    .exceeded_with = [](Values p, double probability) { return p[0] + p[1] * normal_exceeded_with(probability); },
    .exceedance = [](Values p, double value) { return normal_below((p[0] - value) / p[1]); },
    .log_density = normal_log_density,
};

constinit const Shape kLognormal3{
    .by_moments = mean_sd_skew,
    .by_l_moments = lognormal3_by_l_moments,
    .by_likelihood = [](Values values) { return search_bound(kLognormal3, values, lognormal3_profile); },
    .exceeded_with = lognormal3_exceeded_with,
    .exceedance = lognormal3_exceedance,
    .log_density = lognormal3_log_density,
    .form = {[](Values p) { return Spread::of_skew(p[2]).log_sd; },
             [](double form) {
               return Parameters{0, 1, Spread::of_log_sd(form).skew()};
             },
             -1.5, 1.5},
};

}  // namespace spate
