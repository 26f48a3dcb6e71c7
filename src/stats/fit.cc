#include "spate/stats/fit.hh"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "spate/core/expect.hh"
#include "spate/core/numerics.hh"
#include "stats/families.hh"
#include "stats/moments.hh"

namespace spate {
namespace {

/// Each point of a probability plot costs an inverse gamma function, and a sweep has thousands of curves.
constexpr std::size_t kPlotPoints = 100;

Fit failed(Fit fit, std::string reason) {
  fit.parameters.clear();
  fit.failure = std::move(reason);
  return fit;
}

std::string why_unsolved(Estimator estimator) {
  return estimator == Estimator::ml
             ? "the likelihood has no maximum: it keeps rising as the distribution's bound nears a flood"
             : "the floods are too skewed for this distribution";
}

double plot_correlation(const Fit& fit, std::span<const double> rising_sample) {
  const FamilyInfo& family = info(fit.family);
  const std::vector<double> values = fitted_values(family, rising_sample);
  const std::size_t points = std::min(values.size(), kPlotPoints);
  std::vector<double> sampled(points);
  std::vector<double> fitted(points);
  for (std::size_t point = 0; point < points; ++point) {
    const std::size_t rank = (2 * point + 1) * values.size() / (2 * points);
    const double below = (static_cast<double>(rank) + 0.5) / static_cast<double>(values.size());
    sampled[point] = values[rank];
    fitted[point] = family.shape.exceeded_with(fit.parameters, 1 - below);
  }
  return correlation(sampled, fitted);
}

double largest_departure_percent(std::span<const double> fitted, std::span<const double> floods) {
  double largest = 0;
  for (std::size_t i = 0; i < floods.size(); ++i) {
    const double percent = 100 * (fitted[i] / floods[i] - 1);
    if (std::isfinite(percent) && std::abs(percent) > std::abs(largest)) largest = percent;
  }
  return largest;
}

}  // namespace

Fit fit(Family family, Estimator estimator, std::span<const double> sample) {
  Fit result{.family = family, .estimator = estimator};
  for (const double value : sample) {
    if (!std::isfinite(value)) return failed(result, "the sample holds a value that is not a finite number");
    if (value < 0) return failed(result, fmt::format("the sample holds a negative flood, {}", value));
  }
  const FamilyInfo& about = info(family);
  const std::vector<double> values = fitted_values(about, sample);
  if (!sample.empty()) {
    result.zero_probability = static_cast<double>(sample.size() - values.size()) / static_cast<double>(sample.size());
  }
  if (values.size() < about.parameter_names.size()) {
    return failed(result, fmt::format("it needs {} or more floods above zero, and the sample has {}",
                                      about.parameter_names.size(), values.size()));
  }
  if (std::ranges::min(values) == std::ranges::max(values)) return failed(result, "all floods above zero are equal");
  if (!std::isfinite(sample_moments(values).sd)) return failed(result, "the floods are too large to work with");

  result.parameters = estimate(about.shape, estimator, values);
  if (result.parameters.empty()) return failed(result, why_unsolved(estimator));
  if (!std::ranges::all_of(result.parameters, [](double parameter) { return std::isfinite(parameter); })) {
    return failed(result, "the floods are too large to work with");
  }
  return result;
}

double flood(const Fit& fit, double aep) {
  SPATE_EXPECT(!fit.parameters.empty());
  // The conditional-probability adjustment: the fit describes only the years that have a flood.
  const double probability = aep / (1 - fit.zero_probability);
  if (probability >= 1) return 0;
  const FamilyInfo& family = info(fit.family);
  return flood_of(family, family.shape.exceeded_with(fit.parameters, probability));
}

double exceedance(const Fit& fit, double flood) {
  SPATE_EXPECT(!fit.parameters.empty());
  if (flood < 0) return 1;
  const FamilyInfo& family = info(fit.family);
  const double value = family.of_log10 ? std::log10(flood) : flood;
  return (1 - fit.zero_probability) * (value == -kInfinity ? 1 : family.shape.exceedance(fit.parameters, value));
}

double log_likelihood(const Fit& fit, std::span<const double> sample) {
  if (fit.parameters.empty()) return -kInfinity;
  const FamilyInfo& family = info(fit.family);
  const std::vector<double> values = fitted_values(family, sample);
  double sum = log_likelihood(family.shape, fit.parameters, values);
  if (family.of_log10) {  // a density of logarithms becomes one of floods
    for (const double value : values) sum -= value * std::numbers::ln10 + std::log(std::numbers::ln10);
  }
  return sum;
}

CurveFit fit_curve(Family family, Estimator estimator, std::span<const double> equal_probability_sample,
                   std::span<const double> aep, std::span<const double> floods) {
  SPATE_EXPECT(floods.size() == aep.size());
  const auto without_curve = [&](Fit failure) { return CurveFit{std::move(failure), std::vector(aep.size(), kNan)}; };
  CurveFit curve{fit(family, estimator, equal_probability_sample)};
  if (!curve.fit.failure.empty()) return without_curve(curve.fit);
  for (const double probability : aep) {
    curve.quantiles.push_back(flood(curve.fit, probability));
    if (!std::isfinite(curve.quantiles.back())) {
      return without_curve(failed(curve.fit, fmt::format("its flood at AEP {} is too large to hold", probability)));
    }
  }
  curve.plot_correlation = plot_correlation(curve.fit, equal_probability_sample);
  curve.largest_departure_percent = largest_departure_percent(curve.quantiles, floods);
  return curve;
}

}  // namespace spate
