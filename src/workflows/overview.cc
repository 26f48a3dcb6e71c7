#include "spate/workflows/overview.hh"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace spate {
namespace {

void widen(PeakRange& range, const StoredScenario& scenario, std::size_t aep) {
  const double peak_m3s = scenario.peak_m3s.value[aep];
  if (!std::isfinite(peak_m3s)) return;
  if (std::isnan(range.lowest_m3s) || peak_m3s < range.lowest_m3s) {
    std::tie(range.lowest_m3s, range.lowest_in) = std::tie(peak_m3s, scenario.label);
  }
  if (std::isnan(range.highest_m3s) || peak_m3s > range.highest_m3s) {
    std::tie(range.highest_m3s, range.highest_in) = std::tie(peak_m3s, scenario.label);
  }
  const double outside_m3s = scenario.outside_m3s.empty() ? kNan : scenario.outside_m3s[aep];
  if (outside_m3s < 0) ++range.below;
  if (outside_m3s == 0) ++range.within;
  if (outside_m3s > 0) ++range.above;
}

void worsen(WorstFit& worst, const StoredFit& fit) {
  worst.distribution = fit.distribution;
  worst.method = fit.method;
  if (!fit.failure.empty() && worst.failures++ == 0) worst.first_failure = fit.failure;
  worst.plot_correlation = std::fmin(worst.plot_correlation, fit.plot_correlation);
  if (std::isnan(worst.departure_percent) ||
      std::abs(fit.largest_departure_percent) > std::abs(worst.departure_percent)) {
    worst.departure_percent = fit.largest_departure_percent;
  }
}

}  // namespace

ResultOverview overview_of(const ResultReader& result, std::size_t scenarios) {
  const ResultHeader& header = result.header();
  ResultOverview overview{.peaks = std::vector<PeakRange>(header.aep.size())};
  result.each_scenario([&](const StoredScenario& scenario) {
    if (overview.first_scenarios.size() < scenarios) overview.first_scenarios.push_back(scenario);
    overview.events += static_cast<double>(scenario.events);
    for (std::size_t i = 0; i < header.aep.size(); ++i) widen(overview.peaks[i], scenario, i);
    overview.widest_interval_percent =
        std::max(overview.widest_interval_percent, widest_interval_percent({.peak_m3s = scenario.peak_m3s}));
    overview.fits.resize(scenario.fits.size());
    for (std::size_t i = 0; i < scenario.fits.size(); ++i) worsen(overview.fits[i], scenario.fits[i]);
  });
  if (header.series == Series::conditional) overview.events *= static_cast<double>(header.aep.size());
  return overview;
}

}  // namespace spate
