// What sets one flood frequency distribution apart from another. Zeros, logarithms and failures are left to fit.cc.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "spate/stats/fit.hh"
#include "stats/moments.hh"

namespace spate {

class Draws;

using Parameters = std::vector<double>;
using Values = std::span<const double>;

/// The one number that location and scale leave free, measured so that its sampling error is roughly even.
struct Form {
  double (*of)(Values parameters) = nullptr;      ///< null for a family of location and scale alone
  Parameters (*standard)(double form) = nullptr;  ///< a member of the family with this form
  double least = 0;                               ///< the range that floods can plausibly have
  double greatest = 0;
};

/// A distribution's formulae, which a family applies either to the floods or to their logarithms.
/// An estimator that has no solution returns no parameters.
struct Shape {
  Parameters (*by_moments)(const Moments& moments);
  Parameters (*by_l_moments)(const LMoments& moments);
  Parameters (*by_likelihood)(Values values);
  double (*exceeded_with)(Values parameters, double probability);
  double (*exceedance)(Values parameters, double value);
  double (*log_density)(Values parameters, double value);
  Form form;
  double (*scale)(Values parameters) = [](Values parameters) { return parameters[1]; };
  double (*draw)(Values parameters, Draws& draws) = nullptr;  ///< only where `exceeded_with` is slow
};

/// The fit by moments of a family whose parameters are those moments.
inline Parameters mean_sd_skew(const Moments& m) { return {m.mean, m.sd, m.skew}; }

extern const Shape kNormal, kLognormal3, kGumbel, kGev, kGamma, kPearson3;

struct FamilyInfo {
  std::string_view name;
  std::span<const std::string_view> parameter_names;
  const Shape& shape;
  bool of_log10 = false;
};

const FamilyInfo& info(Family family);

/// The floods above zero, as the family's shape sees them.
std::vector<double> fitted_values(const FamilyInfo& family, Values sample);

/// The inverse: the flood for a value of the shape, and never below zero.
double flood_of(const FamilyInfo& family, double value);

/// For values that are not all equal. Empty where there is no solution.
Parameters estimate(const Shape& shape, Estimator estimator, Values values);

double log_likelihood(const Shape& shape, Values parameters, Values values);

}  // namespace spate
