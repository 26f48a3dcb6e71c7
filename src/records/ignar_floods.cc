// Wackermann's parameters, the curve number and the baseflow.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "spate/records/ignar.hh"
#include "spate/records/responses.hh"
#include "spate/records/storms.hh"

namespace spate {
namespace {

/// The routing is searched on the deepest storms. More would add to the time and hardly move the medians.
constexpr std::size_t kMostSearches = 20;

/// Stands for a storm that lost nothing, which has no ln S.
constexpr double kLeastRetentionMm = 0.5;

/// Less runoff than this share of the rain is the gauge's noise, and has no shape to fit.
constexpr double kLeastRunoffShare = 1e-3;

/// A bias that takes more than a factor of three is not the fault of the routing.
constexpr double kMostLogFactor = 1.1;

/// The secant method stops at this median error in peak, as a share, or after so many steps.
constexpr double kLeastBias = 0.002;
constexpr int kMostSecantSteps = 6;

/// The SCS relation between a retention and its curve number.
double curve_number_for(double retention_mm) { return 25400 / (254 + retention_mm); }

std::vector<std::size_t> deepest(std::span<const BetaStorm> storms, std::size_t count) {
  std::vector<std::size_t> order(storms.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) { return storms[i].depth_mm; });
  order.resize(std::min(count, order.size()));
  return order;
}

/// The baseflow line starts in the dry step before the storm. From a later rise it would cut off the early runoff of a
/// high curve number, and the volume would no longer grow with the curve number.
Flood flood_from_dry_step(const Record& record, Stretch window, double area_km2) {
  return separate_flood_at(record, {window.first - 1, window.end}, area_km2, 0);
}

/// Each with its place among the catchment's floods.
using FloodsWithRunoff = std::vector<std::pair<std::size_t, Flood>>;

/// Least squares flattens a hydrograph, and so does averaging. One factor on both times brings the median error in
/// peak back to zero, by the secant method on its logarithm.
RoutingParameters unbias_peaks(const Scenario& scenario, const FloodsWithRunoff& with_runoff,
                               const RoutingParameters& average) {
  RoutingParameters trial = average;
  const auto bias = [&](double log_factor) {
    for (std::size_t i = 1; i < trial.size(); ++i) trial[i].value = average[i].value * std::exp(log_factor);
    std::vector<double> errors;
    for (const auto& [place, flood] : with_runoff)
      errors.push_back(model_flood(scenario, flood, trial).scores.peak_error_percent);
    return median_of(errors) / 100;
  };
  double at = 0;
  double error = bias(at);
  double slope = -0.5;
  for (int i = 0; i < kMostSecantSteps && std::abs(error) > kLeastBias; ++i) {
    const double next = std::clamp(at - error / slope, -kMostLogFactor, kMostLogFactor);
    if (next == at) break;
    const double next_error = bias(next);
    slope = std::min((next_error - error) / (next - at), -0.1);
    at = next;
    error = next_error;
  }
  return trial;
}

/// By quartiles, since storms that lose all or nothing only put a bound on their retention.
void fit_retention(IgnarCatchment& catchment) {
  std::vector<double> logs;
  for (const StormFlood& flood : catchment.floods) {
    if (flood.unused.empty()) logs.push_back(std::log(std::max(25400 / flood.curve_number - 254, kLeastRetentionMm)));
  }
  std::ranges::sort(logs);
  std::vector<double> places(logs.size());
  std::iota(places.begin(), places.end(), 0.5);
  const auto at = [&](double share) { return interpolate(places, logs, share * static_cast<double>(logs.size())); };
  catchment.curve_number = curve_number_for(std::exp(at(0.5)));
  catchment.retention_log_sd = (at(0.75) - at(0.25)) / (2 * quantile(Normal{}, 0.75));
}

}  // namespace

IgnarCatchment calibrate_ignar(const Record& record, double area_km2, std::span<const BetaStorm> storms,
                               std::size_t count, double dry_h) {
  const std::vector<std::size_t> chosen = deepest(storms, count);
  std::vector<Core> cores(chosen.size());
  for (std::size_t i = 0; i < cores.size(); ++i) cores[i].storm = cores[i].steps = storms[chosen[i]].steps;
  // With no threshold of rise, no storm is set aside for its initial loss, which a curve number does without.
  const std::vector<StormResponse> responses = find_responses(record, area_km2, cores, dry_h, -kInfinity);

  IgnarCatchment catchment;
  FloodsWithRunoff with_runoff;
  std::vector<double> before_m3s;
  for (std::size_t i = 0; i < chosen.size(); ++i) {
    StormFlood& entry = catchment.floods.emplace_back(StormFlood{chosen[i], responses[i].unused});
    if (!entry.unused.empty()) continue;
    Flood flood = flood_from_dry_step(record, responses[i].window, area_km2);
    const double depth_mm = storms[chosen[i]].depth_mm;
    entry.runoff_mm = flood.direct_mm;
    entry.peak_m3s = flood.direct_m3s[flood.peak];
    entry.curve_number = curve_number_for(depth_mm / 0.2);  // the greatest with which nothing runs off
    before_m3s.push_back(responses[i].before_m3s);
    if (flood.direct_mm > kLeastRunoffShare * depth_mm) with_runoff.emplace_back(i, std::move(flood));
  }
  if (with_runoff.size() < kFewestIgnarFloods) return catchment;

  const Scenario scenario{.simulation = {.aep = {0.5}},
                          .catchment = {.area_km2 = area_km2},
                          .loss = CurveNumberLoss{},
                          .routing = WackermannRouting{.split = 0.5, .k1_h = 1.0, .k2_h = 2.0}};
  std::vector<FloodFit> fits;
  for (const auto& [place, flood] : std::span(with_runoff).first(std::min(with_runoff.size(), kMostSearches))) {
    fits.push_back(fit_flood(scenario, flood, parameters_of(scenario.routing)));
  }
  catchment.routing = unbias_peaks(scenario, with_runoff, average_parameters(scenario.routing, fits));
  for (const auto& [place, flood] : with_runoff) {
    const FloodFit modelled = model_flood(scenario, flood, catchment.routing);
    catchment.floods[place].curve_number = modelled.loss.value;
    catchment.floods[place].scores = modelled.scores;
  }
  fit_retention(catchment);
  catchment.baseflow_m3s = median_of(before_m3s);
  return catchment;
}

}  // namespace spate
