#include "spate/ensemble/result.hh"

#include <algorithm>
#include <cmath>
#include <functional>

#include "spate/core/expect.hh"
#include "spate/core/units.hh"
#include "spate/ensemble/output.hh"

namespace spate {
namespace {

// A curve has even steps in ln ARI, from AEP 0.99.
constexpr double kCurveStep = 0.125, kFirstCurveStep = -12;

}  // namespace

double aep_at_point(double point) { return aep_from_ari(std::exp(kCurveStep * (kFirstCurveStep + point))); }

double point_at_aep(double aep) { return std::log(ari_from_aep(aep)) / kCurveStep - kFirstCurveStep; }

double widest_interval_percent(const ScenarioResult& result) {
  double widest = 0;
  for (const Output& output : declared_outputs()) {
    if (!output.decides_convergence || !has_output(result, output.label())) continue;
    const Estimates& estimates = output_estimates(result, output.label());
    for (std::size_t i = 0; i < estimates.value.size(); ++i) {
      const double value = estimates.value[i];
      const double reach = std::max(estimates.upper[i] - value, value - estimates.lower[i]);
      if (std::isnan(reach)) return kInfinity;
      if (reach > 0) widest = std::max(widest, 100 * reach / value);
    }
  }
  return widest;
}

std::vector<double> curve_aep(const Simulation& simulation) {
  SPATE_EXPECT(!simulation.aep.empty());
  std::vector<double> aep;
  if (simulation.series == Series::conditional) {
    aep = simulation.aep;
    std::ranges::sort(aep, std::greater<>());
    return aep;
  }
  // To a decade past the rarest one asked for, and at least to 1e-4.
  const double rarest = std::clamp(std::ranges::min(simulation.aep) / 10, 1e-9, 1e-4);
  while (aep.empty() || aep.back() > rarest) aep.push_back(aep_at_point(static_cast<double>(aep.size())));
  return aep;
}

std::uint64_t rains_per_storm(const Simulation& simulation) {
  return simulation.series == Series::conditional ? simulation.aep.size() : 1;
}

std::uint64_t kept_events(const Simulation& simulation) {
  return std::min(simulation.keep_events, simulation.events * rains_per_storm(simulation));
}

}  // namespace spate
