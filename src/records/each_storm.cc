// Fits to the storms' floods one at a time.
#include <algorithm>

#include "spate/records/calibration.hh"
#include "spate/records/responses.hh"

namespace spate {
namespace {

constexpr std::size_t kFloodsForShape = 20;  ///< the largest; each costs a search

struct Fits {
  std::vector<FloodFit> fits;
  double baseflow_m3s = 0;  ///< the mean, under the peaks
};

/// Floods with no direct runoff are passed over.
Fits fit_floods(const Record& record, double area_km2, std::span<const StormResponse> responses, const Routing& routing,
                Comparison comparison) {
  const Scenario scenario{.catchment = {.area_km2 = area_km2}, .loss = InitialContinuingLoss{}, .routing = routing};
  Fits result;
  for (const StormResponse& response : responses) {
    if (response.rise == response.window.end) continue;
    const Flood flood = separate_flood(record, response.window, area_km2);
    if (!(flood.direct_mm > 0)) continue;
    result.fits.push_back(fit_flood(scenario, flood, parameters_of(routing), comparison));
    result.baseflow_m3s +=
        (flood.baseflow_m3s[flood.peak] - result.baseflow_m3s) / static_cast<double>(result.fits.size());
  }
  return result;
}

}  // namespace

StormModel fit_each_storm(const Record& record, double area_km2, std::span<const StormResponse> responses,
                          const Routing& routing) {
  const auto [fits, baseflow_m3s] = fit_floods(record, area_km2, responses, routing, Comparison::whole);
  std::vector<double> losses;
  for (const FloodFit& fit : fits) losses.push_back(fit.loss.value);
  StormModel model{.routing = routing, .continuing_mm_h = median_of(losses), .baseflow_m3s = baseflow_m3s};
  for (const StormResponse& response : responses) model.initial_mm.push_back(response.initial_mm);
  if (fits.empty()) return model;
  RoutingParameters parameters = average_parameters(routing, fits);
  if (std::holds_alternative<NonlinearStorageRouting>(routing)) {
    std::vector<double> ks;
    for (const FloodFit& fit : fits) ks.push_back(fit.parameters.front().value);
    parameters.front().value = median_of(ks);
  }
  model.routing = with_parameters(routing, parameters);
  return model;
}

Routing routing_shape(const Record& record, double area_km2, std::span<const StormResponse> responses,
                      const Routing& routing) {
  if (std::ranges::count(parameters_of(routing), true, &RoutingParameter::free) < 2) return routing;
  std::vector<StormResponse> largest(responses.begin(), responses.end());
  std::ranges::sort(largest, {}, [](const StormResponse& response) { return -response.peak_m3s; });
  largest.resize(std::min(largest.size(), kFloodsForShape));
  const std::vector<FloodFit> fits = fit_floods(record, area_km2, largest, routing, Comparison::separated).fits;
  return fits.empty() ? routing : with_parameters(routing, average_parameters(routing, fits));
}

}  // namespace spate
