#include "spate/ensemble/event.hh"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <stdexcept>

#include "spate/core/error.hh"
#include "spate/core/expect.hh"
#include "spate/core/units.hh"
#include "spate/ensemble/result.hh"

namespace spate {
namespace {

// The storage times after which a millionth of the flow is left: of a linear reservoir, and of a cascade of two.
constexpr double kReservoirEmpties = 14;
constexpr double kCascadeEmpties = 17;
/// A default step is this fine, unless that would give more than kMostDefaultRows.
constexpr double kStepsPerResponse = 10;
constexpr double kStepsPerStorm = 20;
constexpr double kMostDefaultRows = 2e5;
/// Bounds the memory that a step of the user's can take.
constexpr double kMostHydrographRows = 1e7;

/// About how long an event and its recession last, and the shortest time over which its flow changes.
struct Timescales {
  double longest_h, shortest_h;
};

Timescales times_of(const Scenario& scenario, const Event& event) {
  using enum Quantity;
  const auto of = [&](Quantity quantity) { return value_of(event, quantity); };
  const Timescales routing = std::visit(
      Overloaded{[&](const WackermannRouting&) {
                   return Timescales{kCascadeEmpties * std::max(of(k1_h), of(k2_h)), std::min(of(k1_h), of(k2_h))};
                 },
                 [&](const NonlinearStorageRouting&) {
                   const double flow = std::max(of(peak) - event.baseflow_m3s, 1e-9);
                   const double response = of(storage_k) * std::pow(flow, of(storage_m) - 1);
                   return Timescales{response * (12 + std::pow(1e5, 1 - of(storage_m))), response / 4};
                 },
                 [&](const ClarkRouting&) {
                   return Timescales{of(concentration_h) + kReservoirEmpties * of(storage_h),
                                     (of(concentration_h) + of(storage_h)) / 4};
                 },
                 [&](const ScsRouting&) {
                   return Timescales{3 * of(concentration_h) + of(duration_h), of(concentration_h) / 4};
                 }},
      scenario.routing);
  return {of(duration_h) + routing.longest_h, routing.shortest_h};
}

/// A round step that follows the storm and the response. Pulses get whole steps, as their flow has a corner at each.
double default_step_h(const Scenario& scenario, const Event& event, const Timescales& times) {
  const double duration = value_of(event, Quantity::duration_h);
  const double fine = std::max(std::min(times.shortest_h / kStepsPerResponse, duration / kStepsPerStorm),
                               times.longest_h / kMostDefaultRows);
  if (scenario.storm.pulses) {
    const double pulse_h = duration / value_of(event, Quantity::pulses);
    if (pulse_h >= fine) return pulse_h / std::floor(pulse_h / fine);
  }
  const double decade = std::pow(10, std::floor(std::log10(fine)));
  return decade * (fine >= 5 * decade ? 5 : fine >= 2 * decade ? 2 : 1);
}

double time_of_highest(const Hydrograph& hydrograph) {
  const std::vector<double>& flow = hydrograph.flow_m3s;
  // The first time on a plateau, whatever the rounding along it.
  constexpr double kRounding = 2e-6;
  const double top = std::ranges::max(flow) * (1 - kRounding);
  return hydrograph.step_h *
         static_cast<double>(std::ranges::find_if(flow, [&](double q) { return q >= top; }) - flow.begin());
}

void trace_continuous(Event& event, const Weather& weather, const Simulator& simulator, std::size_t row,
                      std::optional<double> wanted_h) {
  if (wanted_h && std::abs(*wanted_h / step_h(weather) - 1) > 1e-3) {
    throw InputError(fault::kConflict, option_name("step_h"),
                     fmt::format("found {:g} h, but the soil model runs at its record's step of {:g} h; leave it out",
                                 *wanted_h, step_h(weather)));
  }
  const auto storm = [&](Quantity rank) {
    return simulator.recorded_storms().storms.at(static_cast<std::size_t>(value_of(event, rank)) - 1);
  };
  const KeptStorm pattern = storm(Quantity::pattern_storm), met = storm(Quantity::state_storm);
  StormTrace trace = simulator.storm_trace(row);
  event.setting = {start_of(weather, pattern.first_step), pattern.depth_mm, start_of(weather, met.first_step),
                   met.state, trace.balance};
  event.setting->state.snow_mm = pattern.state.snow_mm;  // whose melt is part of the pattern
  event.hydrograph = std::move(trace.hydrograph);
  event.baseflow_m3s = value_of(event, Quantity::baseflow_m3s);
  event.time_to_peak_h = trace.time_to_peak_h;
  event.routed_m3 = event.volume_m3;
}

/// The event in this row of a routed block. It is traced twice, as the step that is asked for may miss the peak.
Event traced_event(const Scenario& scenario, Simulator& simulator, std::size_t row, std::optional<double> step_h) {
  Event event;
  std::vector<Quantity> quantities = reported_quantities(scenario);
  for (const Quantity quantity : parameter_quantities(scenario)) quantities.push_back(quantity);
  std::ranges::sort(quantities);
  quantities.erase(std::unique(quantities.begin(), quantities.end()), quantities.end());
  for (const Quantity quantity : quantities) event.values.emplace_back(quantity, simulator.block()[quantity][row]);

  event.volume_m3 = value_of(event, Quantity::excess_mm) * m3_per_mm(scenario.catchment.area_km2);
  if (scenario.continuous) {
    trace_continuous(event, *scenario.continuous->weather, simulator, row, step_h);
    return event;
  }

  const double steady = value_of(event, Quantity::baseflow_m3s);
  const double fraction = value_of(event, Quantity::peak_fraction);
  event.baseflow_m3s = steady + (value_of(event, Quantity::peak) - steady) * fraction / (1 + fraction);

  const Timescales times = times_of(scenario, event);
  if (step_h && times.longest_h / *step_h > kMostHydrographRows && event.volume_m3 > 0) {
    throw InputError(fault::kTooLarge, "",
                     fmt::format("a step of {:g} h would give more than 10 million rows; take {:.2g} h or more",
                                 *step_h, 1.1 * times.longest_h / kMostHydrographRows));
  }
  // The time to peak and the balance come from a step that is sure to be fine enough.
  const Timescales span = event.volume_m3 > 0 ? times : Timescales{value_of(event, Quantity::duration_h), kInfinity};
  const double own_step_h = default_step_h(scenario, event, span);
  const Hydrograph fine = simulator.hydrograph(row, own_step_h / 4);
  event.time_to_peak_h = time_of_highest(fine);
  event.routed_m3 = std::accumulate(fine.flow_m3s.begin(), fine.flow_m3s.end(), 0.0) * fine.step_h * 3600;
  event.hydrograph = simulator.hydrograph(row, step_h.value_or(own_step_h));
  return event;
}

/// Puts in the patterns of the storm's group one by one, each with states of its season if the catchment has them, and
/// keeps the one with the median peak.
void choose_median_pattern(Simulator& simulator) {
  std::vector<double> picks(kBlockEvents), states(kBlockEvents);
  for (std::size_t row = 0; row < kBlockEvents; ++row) {
    picks[row] = (static_cast<double>(row) + 0.5) / kBlockEvents;
    states[row] = std::fmod(static_cast<double>(row) * std::numbers::phi, 1);  // even over any run of rows
  }
  simulator.vary(Quantity::pattern_pick, picks);
  simulator.vary(Quantity::state_pick, states);
  simulator.route();
  const auto peaks = simulator.block()[Quantity::peak];
  std::vector<std::size_t> rows(kBlockEvents);
  std::iota(rows.begin(), rows.end(), 0);
  std::ranges::stable_sort(rows, {}, [&](std::size_t row) { return peaks[row]; });
  simulator.fix(Quantity::pattern_pick, picks[rows[kBlockEvents / 2]]);
  simulator.fix(Quantity::state_pick, states[rows[kBlockEvents / 2]]);
}

double total_of(const std::vector<double>& values) { return std::accumulate(values.begin(), values.end(), 0.0); }

/// The rain of each zone of the routing.
std::vector<std::vector<double>> zone_rain(const Routing& routing, const RecordedRain& rain) {
  if (rain.depth_mm.size() == 1) return {zone_areas(routing).size(), rain.depth_mm[0]};
  std::vector<std::vector<double>> zones;
  for (const std::vector<double>& weights : std::get<ClarkRouting>(routing).zone_weights) {
    std::vector<double>& zone = zones.emplace_back(rain.depth_mm.at(0).size());
    for (std::size_t gauge = 0; gauge < weights.size(); ++gauge) {
      for (std::size_t i = 0; i < zone.size(); ++i) zone[i] += weights[gauge] * rain.depth_mm.at(gauge).at(i);
    }
  }
  return zones;
}

}  // namespace

double value_of(const Event& event, Quantity quantity) {
  const auto found = std::ranges::find(event.values, quantity, &std::pair<Quantity, double>::first);
  if (found == event.values.end()) throw std::out_of_range(fmt::format("the event has no {}", info(quantity).name));
  return found->second;
}

Event design_event(const Scenario& scenario, double aep, std::optional<double> step_h) {
  SPATE_EXPECT(aep > 0 && aep <= 1);
  Simulator simulator(scenario);
  simulator.fix_at_medians();
  simulator.fix_rain(aep);
  if (scenario.continuous || std::holds_alternative<LibraryPattern>(scenario.storm.pattern))
    choose_median_pattern(simulator);
  simulator.route(1);
  return traced_event(scenario, simulator, 0, step_h);
}

Event replayed_event(const Scenario& scenario, std::uint64_t number, std::optional<double> step_h) {
  const std::uint64_t rains = rains_per_storm(scenario.simulation);
  const std::uint64_t storm = number / rains;
  Simulator simulator(scenario);
  simulator.draw(storm / kBlockEvents);
  if (scenario.simulation.series == Series::conditional) simulator.fix_rain(scenario.simulation.aep[number % rains]);
  simulator.route(storm % kBlockEvents + 1);
  return traced_event(scenario, simulator, storm % kBlockEvents, step_h);
}

Scenario under_rain(Scenario scenario, const RecordedRain& rain) {
  SPATE_EXPECT(rain.step_h > 0 && !rain.depth_mm.empty());
  require_event_model(scenario, "routing one recorded storm");
  ZonedPattern pattern{zone_rain(scenario.routing, rain)};
  const std::vector<double> areas = zone_areas(scenario.routing);
  double mean_mm = 0;
  for (std::size_t zone = 0; zone < areas.size(); ++zone) mean_mm += areas[zone] * total_of(pattern.parts[zone]);
  for (std::vector<double>& parts : pattern.parts) {
    for (double& part : parts) part = mean_mm > 0 ? part / mean_mm : 0;
  }
  const auto steps = static_cast<double>(pattern.parts[0].size());
  const bool pulsed = scenario.storm.pulses.has_value();
  scenario.storm = {.duration_h = steps * rain.step_h,
                    .depth = ReductionDepth{{1}, {1}, {1, 2}, {mean_mm, mean_mm}},
                    .pattern = std::move(pattern)};
  if (pulsed) scenario.storm.pulses = steps;
  return scenario;
}

Event recorded_event(const Scenario& scenario, const RecordedRain& rain, std::optional<double> step_h) {
  Event event = design_event(under_rain(scenario, rain), 0.5, step_h);
  std::erase_if(event.values, [](const auto& value) {
    return value.first == Quantity::rain_ari_years || value.first == Quantity::depth_factor ||
           value.first == Quantity::areal_factor || value.first == Quantity::warming_c;
  });
  return event;
}

}  // namespace spate
