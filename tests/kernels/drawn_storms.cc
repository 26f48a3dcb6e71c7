// The events of a continuous catchment against the slow reference, on every vector target.
#include <algorithm>
#include <cmath>
#include <functional>
#include <memory>

#include "reference/continuous.hh"
#include "spate/core/error.hh"
#include "spate/kernels/simulator.hh"
#include "support/catch.hh"
#include "support/weather.hh"

namespace spate {
namespace {

using namespace std::chrono_literals;

const std::vector<testing::Climate> kStormClimates{
    {24h, 25, false, true}, {24h, 12, true}, {1h, 2}, {1h, 1.5, true, true}};

Scenario storms_on(const testing::Climate& climate, const SoilModel& model) {
  return {.simulation = {.series = Series::partial, .events_per_year = 12},
          .catchment = {.area_km2 = 80},
          .storm = {.duration_h = climate.step == 24h ? 96.0 : 18.0},
          .continuous = ContinuousCatchment{std::make_shared<const Weather>(made_up_weather(climate)), model, 1.2}};
}

void check_drawn_storms(const Scenario& scenario, std::size_t events) {
  using enum Quantity;
  const reference::StormRecord record(scenario);
  for (const std::uint64_t target : each_target(supported_targets())) {
    Simulator simulator(scenario, target);
    simulator.draw(0);
    simulator.route(events);
    const Block& block = simulator.block();
    for (std::size_t row = 0; row < events; ++row) {
      const reference::DrawnFlood flood = record.flood([&](Quantity q) { return block[q][row]; });
      INFO(target_name(target) << ", event " << row << ": " << testing::describe(scenario.continuous.value().model));
      CHECK(block[pattern_storm][row] == static_cast<float>(flood.pattern + 1));
      CHECK(block[state_storm][row] == static_cast<float>(flood.state + 1));
      CHECK(block[depth_mm][row] == Approx(flood.depth_mm).epsilon(1e-4));
      CHECK(block[excess_mm][row] == Approx(flood.excess_mm).epsilon(0.005).margin(5e-5 * flood.depth_mm));
      CHECK(block[peak][row] == Approx(flood.peak_m3s).epsilon(0.005).margin(1e-4));
    }
  }
}

TEST_CASE("drawn storms agree with the reference in depth, pattern, state, volume and peak") {
  const testing::Climate climate = GENERATE(from_range(kStormClimates));
  INFO(describe(climate));
  for (const SoilModel& model : testing::random_soil_models(3)) check_drawn_storms(storms_on(climate, model), 100);
}

TEST_CASE("drawn storms agree with the reference in steps of five minutes") {
  check_drawn_storms(storms_on({5min, 0.9}, {.delay_h = 0.5, .lag_h = 0.2}), 20);
}

TEST_CASE("drawn storms agree with the reference on extreme soil models") {
  for (const SoilModel& model : testing::extreme_soil_models()) check_drawn_storms(storms_on({24h, 5}, model), 32);
}

TEST_CASE("drawn storms agree with the reference for any tail and factors, and where a record has too few") {
  Scenario scenario = storms_on({24h, 12}, {});
  scenario.continuous.value().tail_shape = GENERATE(-0.5, 0.0, 0.5);
  scenario.continuous.value().instantaneous_factor = 1.4;
  scenario.storm.depth_factor = Uniform{{0.5, 2}};
  scenario.storm.duration_h = GENERATE(24.0, 720.0);
  check_drawn_storms(scenario, 100);
}

TEST_CASE("a drawn storm does not depend on its neighbours in the pack") {
  using enum Quantity;
  for (const std::uint64_t target : each_target(supported_targets())) {
    Simulator simulator(storms_on({24h, 12, true}, {.exchange_mm_day = -2, .lag_h = 30}), target);
    const auto column = [&](Quantity quantity) {
      return std::vector<double>(simulator.block()[quantity].begin(), simulator.block()[quantity].end());
    };
    const auto shuffled = [&](Quantity quantity) {
      std::vector<double> values = column(quantity);
      for (std::size_t row = 0; row < values.size(); ++row) values[row] = simulator.block()[quantity][row * 37 % 1024];
      return values;
    };
    simulator.draw(0);
    simulator.route();
    const std::vector<double> peaks = shuffled(peak), volumes = shuffled(excess_mm);
    for (const Quantity each : {rain_ari_years, pattern_pick, state_pick}) simulator.vary(each, shuffled(each));
    simulator.route();
    CHECK(column(peak) == peaks);
    CHECK(column(excess_mm) == volumes);
  }
}

TEST_CASE("a drawn storm's trace has its peak, and a water balance that closes") {
  const testing::Climate climate = GENERATE(from_range(kStormClimates));
  const SoilModel model = GENERATE(from_range(testing::random_soil_models(2)));
  Simulator simulator(storms_on(climate, model));
  simulator.draw(0);
  simulator.route(20);
  for (std::size_t row = 0; row < 20; ++row) {
    INFO(describe(climate) << ", event " << row << ": " << testing::describe(model));
    const auto value = [&](Quantity quantity) { return simulator.block()[quantity][row]; };
    const StormTrace trace = simulator.storm_trace(row);
    const auto [water, exchange, evaporation, flow, stored] = trace.balance;
    CHECK(water >= 0.9999 * value(Quantity::depth_mm));
    CHECK(evaporation + flow + stored - exchange == Approx(water).epsilon(1e-4));
    const std::vector<double>& flows = trace.hydrograph.flow_m3s;
    const auto crest = static_cast<std::size_t>(std::lround(trace.time_to_peak_h / trace.hydrograph.step_h));
    CHECK(flows.at(crest) + value(Quantity::baseflow_m3s) == Approx(value(Quantity::peak)));
    // Only the recession that the event starts in may be higher.
    const auto first_rise = std::ranges::adjacent_find(flows, std::less());
    CHECK(std::all_of(first_rise, flows.end(), [&](double each) { return each <= flows[crest]; }));
  }
}

TEST_CASE("at the ends of every key's range, each drawn flood is finite and not negative") {
  const auto [shape, factor, duration_h] =
      GENERATE(table<double, double, double>({{0.5, 100, 24}, {-0.5, 0, 24}, {0.5, 100, 1440}}));
  for (const SoilModel& model : testing::outermost_soil_models()) {
    Scenario scenario = storms_on({24h, 6, model.temperature_shift_c > 0}, model);
    scenario.simulation.events_per_year = shape > 0 ? 0.001 : 1000;
    scenario.storm.duration_h = duration_h;
    scenario.storm.depth_factor = factor;
    scenario.continuous.value().tail_shape = shape;
    scenario.continuous.value().peak_factor = 1000;
    scenario.continuous.value().instantaneous_factor = 100;
    for (const std::uint64_t target : each_target(supported_targets())) {
      INFO(target_name(target) << ", shape " << shape << ", " << duration_h << " h: " << testing::describe(model));
      Simulator simulator(scenario, target);
      simulator.draw(0);
      simulator.route(64);
      for (const Quantity quantity : {Quantity::peak, Quantity::excess_mm, Quantity::depth_mm}) {
        CHECK(std::ranges::all_of(simulator.block()[quantity].first(64),
                                  [](float value) { return std::isfinite(value) && value >= 0; }));
      }
    }
  }
}

TEST_CASE("weather whose snow never melts has no storms, and is refused") {
  CHECK_THROWS_AS(Simulator(storms_on({24h, 6, true}, {.temperature_shift_c = -20})), InputError);
}

}  // namespace
}  // namespace spate
