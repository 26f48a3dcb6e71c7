// The warnings of one run. A result lists those of its scenarios in the order of their codes.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <iterator>

#include "spate/core/units.hh"
#include "spate/ensemble/output.hh"
#include "spate/ensemble/result.hh"

namespace spate {
namespace {

void warn_of_extrapolation(const Scenario& scenario, Warnings& warnings) {
  constexpr double kRounding = 1e-9;  // of an ARI that has been an AEP
  const double last_ari = rarest_tabulated_ari(scenario.storm.depth);
  std::vector<double> beyond;
  for (const double aep : scenario.simulation.aep) {
    if (ari_from_aep(aep) > last_ari * (1 + kRounding)) beyond.push_back(aep);
  }
  if (beyond.empty()) return;
  warnings.add(
      "extrapolated-rain", "",
      fmt::format("the floods at AEP {:g} rest on rain extrapolated past the table's last column (ARI {:.4g} years)",
                  fmt::join(beyond, ", "), last_ari));
}

/// Storms or pulses that are too long for the time of concentration. An endless tail counts to one draw in a million.
void warn_of_long_storms(const Scenario& scenario, Warnings& warnings) {
  constexpr double kFar = 1e-6;
  const std::vector<Variable> all = variables(scenario);
  const auto concentration = std::ranges::find(all, Quantity::concentration_h, &Variable::quantity);
  if (concentration == all.end()) return;
  const double quickest_h = quantile(concentration->distribution, kFar);
  const double longest_h = quantile(scenario.storm.duration_h, kFar, Tail::upper);
  if (scenario.storm.pulses && std::holds_alternative<ScsRouting>(scenario.routing)) {
    // The first ordinate, at Δt, lies past the peak, at Δt/2 + 0.6·tc, once Δt is above 1.2·tc.
    const double pulse_h = longest_h / support(*scenario.storm.pulses).min;
    if (pulse_h <= 1.2 * quickest_h) return;
    warnings.add(
        "coarse-pulses", "",
        fmt::format("a pulse can last {:.4g} h against a time of concentration of {:.4g} h, so the discrete unit "
                    "hydrograph steps over its own peak and floods can be far too low; use more pulses, or none",
                    pulse_h, quickest_h));
    return;
  }
  if (longest_h <= kMostConcentrations * quickest_h) return;
  warnings.add(
      "concentration-lengthened", "",
      fmt::format("storms can last {:.4g} h against a time of concentration of {:.4g} h; that time is lengthened to "
                  "1/{:.0f} of such a storm, which can lower its peak",
                  longest_h, quickest_h, kMostConcentrations));
}

void warn_of_steep_curve(const Scenario& scenario, Warnings& warnings) {
  const auto* clark = std::get_if<ClarkRouting>(&scenario.routing);
  if (clark == nullptr || steepest_slope(*clark) <= kSteepestTimeArea) return;
  warnings.add("steep-time-area", "",
               fmt::format("the time-area curve has a slope of {:.3g}; above {:g}, the peak of a very short burst may "
                           "be more than 0.5% low",
                           steepest_slope(*clark), kSteepestTimeArea));
}

void warn_of_short_weather(const Scenario& scenario, Warnings& warnings) {
  constexpr double kMostRecordLengths = 20;  // a 1% flood from five years, or a 0.1% flood from fifty
  if (!scenario.continuous) return;
  const double years = years_of_rain(*scenario.continuous->weather);
  std::vector<double> beyond;
  std::ranges::copy_if(scenario.simulation.aep, std::back_inserter(beyond),
                       [&](double aep) { return aep * years * kMostRecordLengths < 1; });
  if (beyond.empty()) return;
  warnings.add("extrapolated-rain", "",
               fmt::format("the floods at AEP {:g} are far rarer than {:.0f} years of weather can show, and rest on "
                           "storm.depth.tail_shape; make it uncertain, or try other values of it",
                           fmt::join(beyond, ", "), years));
}

void warn_of_mean_flows(const Scenario& scenario, Warnings& warnings) {
  const std::optional<double> hours = scenario.continuous ? averaging_h(*scenario.continuous) : std::nullopt;
  if (!hours) return;
  warnings.add(
      "mean-flows", "",
      fmt::format(
          "these floods are {} flows, as the record's are. The instantaneous peaks are higher, often by half on a "
          "quick river. Give gauged peaks to `spate analyse`, or set continuous.instantaneous_factor",
          mean_over(*hours)));
}

void warn_of_few_events(const Simulation& simulation, const ScenarioResult& result, Warnings& warnings) {
  std::vector<double> aep;
  for (std::size_t i = 0; i < simulation.aep.size(); ++i) {
    const auto lacks_interval = [&](const Output& output) {
      return output.decides_convergence && has_output(result, output.label()) &&
             std::isnan(output_estimates(result, output.label()).lower.at(i));
    };
    if (std::ranges::any_of(declared_outputs(), lacks_interval)) aep.push_back(simulation.aep[i]);
  }
  if (aep.empty()) return;
  const bool random = simulation.sampling == Sampling::random;
  warnings.add(
      random ? "events-too-few-without-sobol" : "events-too-few", "",
      fmt::format("the floods at AEP {:g} have not converged, as too few events back them; raise simulation.events{}",
                  fmt::join(aep, ", "), random ? " or use sampling = \"sobol\"" : ""));
}

void warn_of_missed_tolerance(const Simulation& simulation, const ScenarioResult& result, Warnings& warnings) {
  const double widest = widest_interval_percent(result);
  if (!simulation.tolerance_percent || widest <= *simulation.tolerance_percent) return;
  warnings.add(
      std::isfinite(widest) ? "missed-tolerance" : "interval-missing", "",
      fmt::format(
          "the floods have not converged to the tolerance of ±{:g}% after {} events{}; raise simulation.events or "
          "simulation.tolerance_percent",
          *simulation.tolerance_percent, result.events,
          std::isfinite(widest) ? fmt::format(", with the widest interval at ±{:.3g}%", widest) : ""));
}

}  // namespace

Warnings foreseen_warnings(const Scenario& scenario) {
  Warnings warnings;
  warn_of_extrapolation(scenario, warnings);
  warn_of_long_storms(scenario, warnings);
  warn_of_steep_curve(scenario, warnings);
  warn_of_short_weather(scenario, warnings);
  warn_of_mean_flows(scenario, warnings);
  return warnings;
}

Warnings run_warnings(const Scenario& scenario, const ScenarioResult& result) {
  Warnings warnings = foreseen_warnings(scenario);
  warn_of_few_events(scenario.simulation, result, warnings);
  warn_of_missed_tolerance(scenario.simulation, result, warnings);
  return warnings;
}

}  // namespace spate
