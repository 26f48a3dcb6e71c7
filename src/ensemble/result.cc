#include "spate/ensemble/result.hh"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "spate/core/units.hh"
#include "spate/model/quantity.hh"

namespace spate {
namespace {

std::string extrapolation_warning(const Scenario& scenario) {
  const double last_ari = rarest_tabulated_ari(scenario.storm.depth);
  std::vector<double> beyond;
  for (const double aep : scenario.simulation.aep) {
    if (ari_from_aep(aep) > last_ari * (1 + 1e-9)) beyond.push_back(aep);
  }
  if (beyond.empty()) return "";
  return fmt::format("the floods at AEP {:g} rest on rain extrapolated past the table's last column (ARI {:.4g} years)",
                     fmt::join(beyond, ", "), last_ari);
}

/// Storms or pulses that are too long for the time of concentration. An endless tail counts to one draw in a million.
std::string long_storm_warning(const Scenario& scenario) {
  constexpr double kFar = 1e-6;
  const std::vector<Variable> all = variables(scenario);
  const auto concentration = std::ranges::find(all, Quantity::concentration_h, &Variable::quantity);
  if (concentration == all.end()) return "";
  const double quickest_h = quantile(concentration->distribution, kFar);
  const double longest_h = quantile(scenario.storm.duration_h, kFar, Tail::upper);
  if (scenario.storm.pulses && std::holds_alternative<ScsRouting>(scenario.routing)) {
    // The first ordinate, at Δt, lies past the peak, at Δt/2 + 0.6·tc, once Δt is above 1.2·tc.
    const double pulse_h = longest_h / support(*scenario.storm.pulses).min;
    if (pulse_h <= 1.2 * quickest_h) return "";
    return fmt::format(
        "a pulse can last {:.4g} h against a time of concentration of {:.4g} h, so the discrete unit "
        "hydrograph steps over its own peak and floods can be far too low; use more pulses, or none",
        pulse_h, quickest_h);
  }
  if (longest_h <= kMostConcentrations * quickest_h) return "";
  return fmt::format(
      "storms can last {:.4g} h against a time of concentration of {:.4g} h; that time is lengthened to "
      "1/{:.0f} of such a storm, which can lower its peak",
      longest_h, quickest_h, kMostConcentrations);
}

std::string steep_curve_warning(const Scenario& scenario) {
  const auto* clark = std::get_if<ClarkRouting>(&scenario.routing);
  if (clark == nullptr || steepest_slope(*clark) <= kSteepestTimeArea) return "";
  return fmt::format(
      "the time-area curve has a slope of {:.3g}; above {:g}, the peak of a very short burst may be more than 0.5% low",
      steepest_slope(*clark), kSteepestTimeArea);
}

}  // namespace

std::vector<double> curve_aep(const Simulation& simulation) {
  std::vector<double> aep;
  if (simulation.series == Series::conditional) {
    aep = simulation.aep;
    std::ranges::sort(aep, std::greater<>());
    return aep;
  }
  // Even steps in ln ARI, from AEP 0.99 to a decade past the rarest one asked for, and at least to 1e-4.
  constexpr double kStep = 0.125;
  const double rarest = std::clamp(std::ranges::min(simulation.aep) / 10, 1e-9, 1e-4);
  for (int i = -12; aep.empty() || aep.back() > rarest; ++i) aep.push_back(aep_from_ari(std::exp(kStep * i)));
  return aep;
}

std::uint64_t rains_per_storm(const Simulation& simulation) {
  return simulation.series == Series::conditional ? simulation.aep.size() : 1;
}

std::uint64_t kept_events(const Simulation& simulation) {
  return std::min(simulation.keep_events, simulation.events * rains_per_storm(simulation));
}

Warnings foreseen_warnings(const Scenario& scenario) {
  Warnings warnings{extrapolation_warning(scenario), long_storm_warning(scenario),
                                    steep_curve_warning(scenario)};
  std::erase(warnings, "");
  return warnings;
}

}  // namespace spate
