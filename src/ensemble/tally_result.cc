// From a scenario's tally to its floods, curves, fits and warnings.
#include <algorithm>
#include <cmath>

#include "ensemble/fixed_point.hh"
#include "spate/ensemble/realisation.hh"
#include "spate/ensemble/tally.hh"

namespace spate {
namespace {

Estimate mean_of(const std::array<WideSum, kReplicates>& sums, std::uint64_t events) {
  double total = 0;
  PerReplicate means{};
  for (std::size_t r = 0; r < kReplicates; ++r) {
    const std::uint64_t count = (events + kReplicates - 1 - r) / kReplicates;
    total += from_fixed(sums[r]);
    means[r] = from_fixed(sums[r]) / static_cast<double>(count);
  }
  const double mean = total / static_cast<double>(events);
  if (events < kReplicates) return {mean};
  static_assert(kReplicates == 16);
  constexpr double kStudentT95Of15 = 2.131;
  const double margin = kStudentT95Of15 * std::sqrt(variance_of_mean(means));
  return {mean, std::max(mean - margin, 0.0), mean + margin};
}

/// The curve's estimate at each of `aeps`.
std::vector<Estimate> quantiles(const FrequencyCurve& curve, const Simulation& simulation,
                                std::span<const double> aeps) {
  std::vector<Estimate> all;
  all.reserve(aeps.size());
  for (const double aep : aeps) all.push_back(curve.estimate(event_probability(simulation, aep)));
  return all;
}

/// The interval is kept for the peak alone.
void set_curve(ScenarioResult& result, const Output& output, Estimates curve) {
  output_curve(result, output.label()) = std::move(curve.value);
  if (output.label() != peak_output().label()) return;
  result.curve_peak_lower_m3s = std::move(curve.lower);
  result.curve_peak_upper_m3s = std::move(curve.upper);
}

/// Fits each distribution to the peaks at evenly spaced probabilities. `curve` counts from `origin_m3s`.
void fit_peaks(const FrequencyCurve& curve, double origin_m3s, const Simulation& simulation,
               std::span<const FitChoice> fits, ScenarioResult& result) {
  constexpr std::size_t kFitPoints = 2000;  // as a record of that many years; more would slow every fit
  std::vector<double> sample(kFitPoints);
  for (std::size_t i = 0; i < kFitPoints; ++i) {
    sample[i] =
        origin_m3s + curve.value(event_probability(simulation, 1 - (static_cast<double>(i) + 0.5) / kFitPoints));
  }
  const std::vector<double> points = curve_aep(simulation);
  for (const auto& [family, estimator] : fits) {
    const Fit& fit =
        result.fits.emplace_back(fit_curve(family, estimator, sample, simulation.aep, result.peak_m3s.value)).fit;
    for (const double aep : points) result.curve_fits_m3s.push_back(fit.failure.empty() ? flood(fit, aep) : kNan);
  }
}

}  // namespace

Estimates Tally::in_output_unit(const OutputTally& each, const std::vector<Estimate>& tallied) const {
  const double scale = each.output.scale(scenario_);
  Estimates all;
  for (const Estimate& one : tallied) {
    all.value.push_back(each.origin + scale * one.value);
    all.lower.push_back(each.origin + scale * one.lower);
    all.upper.push_back(each.origin + scale * one.upper);
  }
  return all;
}

Estimates Tally::means(const OutputTally& each) const {
  std::vector<Estimate> tallied(each.sums.size());
  std::ranges::transform(each.sums, tallied.begin(), [&](const ReplicateSums& sums) { return mean_of(sums, events_); });
  return in_output_unit(each, tallied);
}

double Tally::widest_interval_percent() const {
  const Simulation& simulation = scenario_.simulation;
  ScenarioResult result;
  for (const OutputTally& each : outputs_) {
    if (!each.output.decides_convergence) continue;
    add_output(result, each.output.label()) =
        conditional() ? means(each)
                      : in_output_unit(each, quantiles(FrequencyCurve(each.histogram), simulation, simulation.aep));
  }
  return spate::widest_interval_percent(result);
}

void Tally::read_curves(std::span<const FitChoice> fits, ScenarioResult& result) const {
  const Simulation& simulation = scenario_.simulation;
  const std::vector<double> points = curve_aep(simulation);
  for (const OutputTally& each : outputs_) {
    const FrequencyCurve curve(each.histogram);
    add_output(result, each.output.label()) = in_output_unit(each, quantiles(curve, simulation, simulation.aep));
    std::vector<Estimate> whole = quantiles(curve, simulation, points);
    for (Estimate& point : whole) point.value = std::isnan(point.lower) ? kNan : point.value;
    set_curve(result, each.output, in_output_unit(each, whole));

    if (&each != &outputs_.front()) continue;
    for (const double aep : simulation.aep) {
      const double p = event_probability(simulation, aep);
      result.peak_event.push_back(p < 1 ? static_cast<std::int64_t>(curve.event(p)) : -1);
    }
    if (!fits.empty()) fit_peaks(curve, each.origin, simulation, fits, result);
  }
}

void Tally::read_means(ScenarioResult& result) const {
  const std::vector<double>& listed = scenario_.simulation.aep;
  for (const OutputTally& each : outputs_) {
    add_output(result, each.output.label()) = means(each);
    std::vector<Estimate> whole;
    for (const double aep : curve_aep(scenario_.simulation)) {
      whole.push_back(mean_of(each.sums[std::ranges::find(listed, aep) - listed.begin()], events_));
    }
    set_curve(result, each.output, in_output_unit(each, whole));
  }
  constexpr double kRoundingVariance = 1e-12;  // a spread below a millionth of the mean is rounding
  for (std::size_t rain = 0; rain < listed.size(); ++rain) {
    const double mean = mean_of(outputs_.front().sums[rain], events_).value;
    const double variance = from_fixed(peak_squares_[rain]) / static_cast<double>(events_) - mean * mean;
    result.peak_sd_m3s.push_back(variance > kRoundingVariance * mean * mean ? std::sqrt(variance) : 0);
  }
}

ScenarioResult Tally::result(std::span<const FitChoice> fits) const {
  ScenarioResult result{.events = events_, .samples = samples(), .acceptance = acceptance_};
  conditional() ? read_means(result) : read_curves(fits, result);
  result.warnings = run_warnings(scenario_, result);
  return result;
}

ScenarioResult Tally::realisation_result() const {
  const Simulation& simulation = scenario_.simulation;
  const OutputTally& peak = outputs_.front();
  ScenarioResult result{.events = events_, .warnings = foreseen_warnings(scenario_)};
  if (conditional()) {
    result.peak_m3s = means(peak);
    return result;
  }
  const FrequencyCurve curve(peak.histogram);
  result.peak_m3s = in_output_unit(peak, quantiles(curve, simulation, simulation.aep));
  for (const double aep : realisation_aep(simulation))
    result.curve_peak_m3s.push_back(peak.origin + curve.value(event_probability(simulation, aep)));
  return result;
}

}  // namespace spate
