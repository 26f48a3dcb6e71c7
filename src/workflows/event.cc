#include "spate/workflows/event.hh"

#include <fmt/format.h>

#include <algorithm>

#include "spate/core/error.hh"
#include "spate/core/text.hh"
#include "spate/core/units.hh"
#include "spate/model/keys.hh"
#include "spate/workflows/scenario_summary.hh"

namespace spate {
namespace {

void route_storm(FollowedEvent& followed, const DesignStorm& storm, std::optional<double> step_h) {
  followed.event = design_event(followed.scenario, storm.aep, step_h);
  followed.warnings.add_all(extrapolation_warnings(followed.scenario, ari_from_aep(storm.aep)));
}

void route_storm(FollowedEvent& followed, const ReplayedStorm& storm, std::optional<double> step_h) {
  const Simulation& simulation = followed.scenario.simulation;
  const std::uint64_t rains = rains_per_storm(simulation);
  const auto* number = std::get_if<std::uint64_t>(&storm.number);
  if (number == nullptr || *number / rains >= simulation.events) {
    const std::string found = std::visit([](const auto& given) { return fmt::to_string(given); }, storm.number);
    throw InputError(fault::kBadValue, option_name("replay"),
                     fmt::format("found \"{:.40}\"; expected the number of an event, from 0 to {}. If the run had {}, "
                                 "give the same here",
                                 found, simulation.events * rains - 1, option_name("set")));
  }
  followed.event = replayed_event(followed.scenario, *number, step_h);
  followed.warnings.add_all(
      extrapolation_warnings(followed.scenario, value_of(followed.event, Quantity::rain_ari_years)));
}

void route_storm(FollowedEvent& followed, StormFromFile storm, std::optional<double> step_h) {
  kRainStepOption.check(storm.reading.step_h);
  storm.reading.gauges = zone_gauges(followed.scenario);
  const RainFile& file = followed.rain.emplace(read_rain_file(storm.path, storm.reading));
  followed.event = recorded_event(followed.scenario, file.rain, step_h);
  followed.scenario = under_rain(followed.scenario, file.rain);
  followed.inputs.push_back(storm.path);
  followed.warnings.add_all(file.warnings);
  followed.readings.insert(followed.readings.end(), file.readings.begin(), file.readings.end());
}

std::vector<EventValue> values_with_origins(const FollowedEvent& followed, const EventOptions& options) {
  const bool replayed = std::holds_alternative<ReplayedStorm>(options.storm);
  const ValueOrigin random = replayed ? ValueOrigin::drawn : ValueOrigin::median;
  const std::vector<ParameterSummary> given = parameter_summaries(followed.scenario);
  const auto origin_of = [&](Quantity quantity) {
    if (const auto found = std::ranges::find(given, quantity, &ParameterSummary::quantity); found != given.end()) {
      if (found->random) return random;
      return quantity == Quantity::retention_mm ? ValueOrigin::derived : ValueOrigin::fixed;
    }
    if (quantity == Quantity::rain_ari_years) {
      return std::holds_alternative<DesignStorm>(options.storm) ? ValueOrigin::fixed : ValueOrigin::drawn;
    }
    const bool is_picked =
        quantity == Quantity::pattern_row || quantity == Quantity::pattern_storm || quantity == Quantity::state_storm;
    return is_picked ? random : ValueOrigin::derived;
  };
  std::vector<EventValue> values;
  for (const auto& [quantity, value] : followed.event.values) {
    if (quantity != Quantity::weight || replayed) values.push_back({quantity, value, origin_of(quantity)});
  }
  return values;
}

double event_loss_mm(const Event& event) {
  constexpr double kRounding = 1e-6;  // of single precision, in which the kernels find the excess
  const double rain_mm = value_of(event, Quantity::depth_mm);
  const double loss_mm = rain_mm - value_of(event, Quantity::excess_mm);
  return loss_mm > kRounding * rain_mm ? loss_mm : 0;
}

void warn_of_missed_peak(const Event& event, Warnings& warnings) {
  constexpr double kLeastShareOfPeak = 0.99;  // a shortfall of 1% shows on a plot
  const double highest_m3s = std::ranges::max(event.hydrograph.flow_m3s) + event.baseflow_m3s;
  if (highest_m3s >= kLeastShareOfPeak * value_of(event, Quantity::peak)) return;
  warnings.add("rows-miss-peak", "",
               fmt::format("the rows, {:g} h apart, miss the peak and reach only {} m³/s; give a shorter {}",
                           event.hydrograph.step_h, rounded(highest_m3s), option_name("step_h")));
}

}  // namespace

NumberOption duration_option() {
  const Range& range = find_path("storm.duration_h")->range;
  return {"duration_h", range.min, range.max};
}

FollowedEvent follow_event(CaseDocument document, const EventOptions& options) {
  kStepOption.check(options.step_h);
  if (const auto* design = std::get_if<DesignStorm>(&options.storm)) {
    kAepOption.check(design->aep);
    duration_option().check(design->duration_h);
    if (design->duration_h) document.set_by_option("duration_h", "storm.duration_h", *design->duration_h);
  }
  const Case input = document.validate();
  const ChosenScenario chosen = choose_scenario(options.scenario, input.study);
  FollowedEvent followed{.title = input.study.title,
                         .chosen = chosen,
                         .scenario = input.study.scenario(chosen.number),
                         .inputs = input_paths(input),
                         .warnings = input.warnings,
                         .readings = input.readings};
  std::visit([&](const auto& storm) { route_storm(followed, storm, options.step_h); }, options.storm);
  followed.values = values_with_origins(followed, options);
  followed.loss_mm = event_loss_mm(followed.event);
  if (followed.scenario.continuous) {
    followed.warnings.add_all(foreseen_warnings(followed.scenario));
  } else if (options.rows_wanted) {
    warn_of_missed_peak(followed.event, followed.warnings);
  }
  return followed;
}

}  // namespace spate
