// Flood frequency distributions, fitted to a sample.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace spate {

enum class Family { gumbel, pearson3, log_pearson3, normal, lognormal, lognormal3, log_gumbel, gamma, gev };
enum class Estimator { moments, ml, l_moments };

/// Every family and every estimator, in the order in which they are shown to users.
std::span<const Family> all_families();
std::span<const Estimator> all_estimators();

/// The names that users write, such as "log-pearson3" and "moments".
std::string_view name(Family family);
std::string_view name(Estimator estimator);

/// The inverse of `name`; nothing for any other text.
std::optional<Family> family_named(std::string_view text);
std::optional<Estimator> estimator_named(std::string_view text);

/// The names of a family's parameters, in the order of `Fit::parameters`.
std::span<const std::string_view> parameter_names(Family family);

struct Fit {
  Family family = Family::gumbel;
  Estimator estimator = Estimator::moments;
  std::vector<double> parameters;  ///< empty if the fit failed
  double zero_probability = 0;     ///< the share of zeros, which are left out of the fit and allowed for afterwards
  std::string failure;             ///< why there is no fit; empty if there is one
};

/// Fits a family to `sample`, the floods in any order and unit. It does not throw: a sample that cannot be fitted gives
/// a Fit with a `failure`. docs/frequency.md defines the families and the estimators.
Fit fit(Family family, Estimator estimator, std::span<const double> sample);

/// The flood that a successful fit exceeds with probability `aep`. It is 0 where the fit would go below zero.
double flood(const Fit& fit, double aep);

/// The probability, by a successful fit, that a year's peak exceeds `flood`: the inverse of flood().
double exceedance(const Fit& fit, double flood);

/// The log-likelihood of the sample's floods above zero, in their own unit; −∞ if the fit does not cover them all.
double log_likelihood(const Fit& fit, std::span<const double> sample);

/// A fit to a simulated frequency curve, and how well it follows that curve.
struct CurveFit {
  Fit fit;
  std::vector<double> quantiles;  ///< one per AEP asked for; NaN if the fit failed
  double plot_correlation = 0;    ///< over 100 evenly spaced floods above zero; of their logarithms for a log family
  double largest_departure_percent = 0;  ///< signed, over the AEPs asked for that have a flood above zero
};

/// Fits through `equal_probability_sample`, the curve at non-exceedance probabilities (i + ½)/n, and compares the fit
/// with the curve's own `floods` at `aep`.
CurveFit fit_curve(Family family, Estimator estimator, std::span<const double> equal_probability_sample,
                   std::span<const double> aep, std::span<const double> floods);

}  // namespace spate
