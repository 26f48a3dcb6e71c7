// What the simulation of one scenario found.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "spate/core/diagnostic.hh"
#include "spate/core/released.hh"
#include "spate/ensemble/acceptance.hh"
#include "spate/model/quantity.hh"
#include "spate/stats/fit.hh"

namespace spate {

/// A value at each AEP of the case, with its 95% sampling interval. The interval is NaN where too few events back it.
struct Estimates {
  std::vector<double> value, lower, upper;
};

/// The first events of a scenario, whole.
struct Samples {
  std::vector<std::uint64_t> event;
  std::vector<Quantity> quantities;
  std::vector<std::vector<float>> values;  ///< [quantity][sample]
};

/// A distribution to fit, and how.
struct FitChoice {
  Family family;
  Estimator estimator;
};

/// What a run found for one output.
struct OutputValues {
  Estimates estimates;
  std::vector<double> curve;  ///< at `curve_aep`; NaN where too few events back it
};

/// By label, the outputs other than the outlet's peak and volume, which have members of their own.
using OtherOutputs = std::map<std::string, OutputValues>;

/// `output_estimates` and `output_curve` give any of its outputs by label. A run for the uncertainty band has only
/// `events`, `peak_m3s`, `warnings`, and `curve_peak_m3s` at `realisation_aep`.
struct ScenarioResult {
  std::uint64_t events = 0;  ///< per AEP in a conditional series
  Estimates peak_m3s;
  Estimates volume_m3;
  std::vector<double> peak_sd_m3s;       ///< conditional series only: the spread of the peaks at each AEP
  std::vector<std::int64_t> peak_event;  ///< other series: an event whose peak is within 0.4% of each flood, or −1
  std::vector<double> curve_peak_m3s;    ///< at `curve_aep`; NaN where too few events back it
  std::vector<double> curve_volume_m3;
  std::vector<CurveFit> fits;  ///< the same list in every scenario; none for a conditional series or a variation
  Samples samples;
  Warnings warnings;  ///< worded without the scenario's label, so that equal ones can be merged
  AcceptanceCounts acceptance;
  std::vector<double> curve_peak_lower_m3s, curve_peak_upper_m3s;  ///< the 95% interval of `curve_peak_m3s`
  std::vector<double> curve_fits_m3s;                              ///< [fit][point of the curve]; NaN for a failed fit
  OtherOutputs other_outputs;
};

template <>
inline constexpr auto kReleasedMembers<ScenarioResult> = std::tuple{&ScenarioResult::events,
                                                                    &ScenarioResult::peak_m3s,
                                                                    &ScenarioResult::volume_m3,
                                                                    &ScenarioResult::peak_sd_m3s,
                                                                    &ScenarioResult::peak_event,
                                                                    &ScenarioResult::curve_peak_m3s,
                                                                    &ScenarioResult::curve_volume_m3,
                                                                    &ScenarioResult::fits,
                                                                    &ScenarioResult::samples,
                                                                    &ScenarioResult::warnings,
                                                                    &ScenarioResult::acceptance,
                                                                    &ScenarioResult::curve_peak_lower_m3s,
                                                                    &ScenarioResult::curve_peak_upper_m3s,
                                                                    &ScenarioResult::curve_fits_m3s};

/// Whether a ScenarioResult or a StoredScenario has the output with this label. Older ones lack the newer outputs.
template <class Result>
bool has_output(const Result& result, const std::string& label) {
  return label == "peak" || label == "volume" || result.other_outputs.contains(label);
}

/// One output of a ScenarioResult or a StoredScenario at the case's AEPs. Throws std::out_of_range if it has none.
template <class Result>
auto& output_estimates(Result& result, const std::string& label) {
  if (label == "peak") return result.peak_m3s;
  return label == "volume" ? result.volume_m3 : result.other_outputs.at(label).estimates;
}

/// The same for the whole curve, which only a ScenarioResult holds.
template <class Result>
auto& output_curve(Result& result, const std::string& label) {
  if (label == "peak") return result.curve_peak_m3s;
  return label == "volume" ? result.curve_volume_m3 : result.other_outputs.at(label).curve;
}

/// Gives the result an output with this label, unless it has one, and returns its estimates to be filled in.
template <class Result>
Estimates& add_output(Result& result, const std::string& label) {
  if (!has_output(result, label)) result.other_outputs.try_emplace(label);
  return output_estimates(result, label);
}

/// How far the widest interval that decides convergence reaches from its value. Infinite if one is missing.
double widest_interval_percent(const ScenarioResult& result);

/// The falling AEPs at which the whole curve is stored.
std::vector<double> curve_aep(const Simulation& simulation);

/// Unless the series is conditional, those points are evenly spaced in ln ARI. These also go between and beyond them.
double aep_at_point(double point);
double point_at_aep(double aep);

/// A conditional series routes each storm once per AEP, as events storm·rains + 0, 1, …; the others route it once.
std::uint64_t rains_per_storm(const Simulation& simulation);

/// The length of a scenario's `Samples`.
std::uint64_t kept_events(const Simulation& simulation);

/// Doubts about a scenario that are known before it runs.
Warnings foreseen_warnings(const Scenario& scenario);

/// Those, and then the doubts about the convergence of its `result`.
Warnings run_warnings(const Scenario& scenario, const ScenarioResult& result);

}  // namespace spate
