// The soil model's run against the slow reference, on every vector target.
#include "spate/kernels/continuous.hh"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "reference/continuous.hh"
#include "support/catch.hh"
#include "support/weather.hh"

namespace spate {
namespace {

using namespace std::chrono_literals;
using testing::Climate;
using testing::describe;

/// The record that stands in for the warm-up is two years, one year, or less.
const std::vector<Climate> kRunClimates{{24h, 5},        {24h, 3.5, true, true}, {1h, 1.2, false, true},
                                        {1h, 0.5, true}, {5min, 0.08},           {5min, 0.12, true}};

/// The greatest difference, as a share of the greatest expected value, or of `least` if that is more. NaN stays NaN.
double worst_share(const std::vector<float>& found, const std::vector<double>& expected, double least) {
  REQUIRE(found.size() == expected.size());
  double worst = 0;
  for (std::size_t i = 0; i < found.size() && !std::isnan(worst); ++i)
    worst = std::max(std::abs(found[i] - expected[i]), worst);
  return worst / std::max(std::ranges::max(expected), least);
}

/// Flows are held to the 0.5% that is promised of a flood. A river below 0.1 mm a day has none.
double flow_error(const Weather& weather, const std::vector<float>& found, const reference::SoilRun& expected) {
  return worst_share(found, expected.flow_mm, 0.1 * step_h(weather) / 24);
}

/// Where a step's exchange can empty the routing store several times over, GR4 itself may hang on the last digit.
bool is_chaotic(const Weather& weather, SoilModel model, const reference::SoilRun& expected) {
  model.exchange_mm_day *= 1 + 1e-7;
  const std::vector<double> nudged = reference::soil_run(weather, model).flow_mm;
  return flow_error(weather, {nudged.begin(), nudged.end()}, expected) > 0.005;
}

void check_sums(const PairedSums& found, const PairedSums& expected) {
  CHECK(found.count == expected.count);
  CHECK(found.observed == Approx(expected.observed));
  CHECK(found.observed_squares == Approx(expected.observed_squares));
  CHECK(found.modelled == Approx(expected.modelled).epsilon(0.005));
  CHECK(std::sqrt(found.modelled_squares) == Approx(std::sqrt(expected.modelled_squares)).epsilon(0.005));
  CHECK(found.products == Approx(expected.products).epsilon(0.005));
}

/// `flow_mm` is as long as what is left of `gauged_mm` from its first value.
FlowSums slow_sums(std::span<const float> gauged_mm, const std::vector<double>& flow_mm, std::size_t period) {
  FlowSums sums;
  gauged_mm = gauged_mm.last(flow_mm.size());
  for (std::size_t first = 0; first < flow_mm.size(); first += period) {
    double highest_gauged = -1, highest = 0;
    for (std::size_t i = first; i < std::min(first + period, flow_mm.size()); ++i) {
      if (std::isnan(gauged_mm[i])) continue;
      sums.steps.add(gauged_mm[i], flow_mm[i]);
      highest_gauged = std::max<double>(highest_gauged, gauged_mm[i]);
      highest = std::max(highest, flow_mm[i]);
    }
    if (highest_gauged >= 0) sums.maxima.add(highest_gauged, highest);
  }
  return sums;
}

TEST_CASE("the flows of random and extreme soil models agree with the reference") {
  const Climate climate = GENERATE(from_range(kRunClimates));
  const Weather weather = made_up_weather(climate);
  const auto models = GENERATE(testing::random_soil_models(19), testing::extreme_soil_models());
  std::vector<reference::SoilRun> expected;
  for (const std::uint64_t target : each_target(supported_targets())) {
    const std::vector<std::vector<float>> flows = modelled_flows(weather, models, target);
    for (std::size_t i = 0; i < models.size(); ++i) {
      if (expected.size() == i) expected.push_back({.flow_mm = reference::soil_run(weather, models[i]).flow_mm});
      INFO(target_name(target) << ", " << describe(climate) << ": " << describe(models[i]));
      const double error = flow_error(weather, flows.at(i), expected[i]);
      CAPTURE(error);
      CHECK((error < 0.005 || is_chaotic(weather, models[i], expected[i])));
    }
  }
}

TEST_CASE("a run has the reference's water and states, and the bits of that model among others") {
  const Climate climate = GENERATE(from_range(kRunClimates));
  const Weather weather = made_up_weather(climate);
  const std::vector<SoilModel> models = testing::random_soil_models(3);
  const reference::SoilRun expected = reference::soil_run(weather, models[1]);
  for (const std::uint64_t target : each_target(supported_targets())) {
    INFO(target_name(target) << ", " << describe(climate));
    const ModelRun run = run_model(weather, models[1], target);
    CHECK((run.flow_mm == modelled_flows(weather, models, target)[1]));
    CHECK(worst_share(run.water_mm, expected.water_mm, 0) < 0.005);
    CHECK(worst_share(run.evaporation_mm, expected.demand_mm, 0) < 1e-6);
    for (std::size_t i = 0; i < run.before.size(); i += run.before.size() / 20) {
      const CatchmentState& found = run.before[i];
      const auto& [snow, soil, first, second, routing, outflow] = expected.before[i];
      const auto near = [](double mm) { return Approx(mm).epsilon(0.001).margin(1e-4); };
      CHECK(found.snow_mm == near(std::accumulate(snow.begin(), snow.end(), 0.0) / 5));
      CHECK(found.soil_mm == near(soil));
      CHECK(found.first_delay_mm == near(first));
      CHECK(found.second_delay_mm == near(second));
      CHECK(found.routing_mm == near(routing));
      CHECK(found.outflow_mm == near(outflow));
    }
  }
}

TEST_CASE("the sums that a calibration compares agree with the reference, wherever the gauge starts") {
  const Climate climate = GENERATE(from_range(kRunClimates));
  const Weather weather = made_up_weather(climate);
  const std::size_t size = weather.rain_mm.size(), first = size * GENERATE(0, 1, 3) / 5, period = size / 40;
  const std::vector<SoilModel> models = testing::random_soil_models(size < 2000 ? 19 : 2);
  std::vector<float> gauged_mm(size, static_cast<float>(kNan));
  for (std::size_t i = first; i < size - 7; ++i) {
    const bool is_gap = (i - first) % 11 == 10 || (i > size * 7 / 10 && i < size * 8 / 10);
    if (!is_gap) gauged_mm[i] = static_cast<float>(i % 17);
  }
  std::vector<FlowSums> expected;
  for (const std::uint64_t target : each_target(supported_targets())) {
    const std::vector<FlowSums> found = compare_flows(weather, models, gauged_mm, period, target);
    for (std::size_t i = 0; i < models.size(); ++i) {
      if (expected.size() == i)
        expected.push_back(slow_sums(gauged_mm, reference::soil_run(weather, models[i], first).flow_mm, period));
      INFO(target_name(target) << ", " << describe(climate) << " from " << first << ": " << describe(models[i]));
      check_sums(found.at(i).steps, expected[i].steps);
      check_sums(found.at(i).maxima, expected[i].maxima);
    }
  }
}

TEST_CASE("a run's water balance closes, and so does its snow's") {
  const Climate climate = GENERATE(from_range(kRunClimates));
  const Weather weather = made_up_weather(climate);
  for (const SoilModel& model : testing::random_soil_models(4)) {
    INFO(describe(climate) << ": " << describe(model));
    const ModelRun run = run_model(weather, model);
    const auto [water, exchange, evaporation, flow, stored] = run.balance;
    double fallen = 0;
    for (const float rain : std::span(weather.rain_mm).first(weather.rain_mm.size() - 1))
      fallen += std::isnan(rain) ? 0 : rain * model.rain_factor;
    const double snow_gain = run.before.back().snow_mm - run.before.front().snow_mm;
    CHECK(water - run.water_mm.back() + snow_gain == Approx(fallen).epsilon(1e-4));
    // Each step rounds stores of some hundred mm to single precision, and the roundings need not cancel.
    const double rounding_mm = 1e-5 * static_cast<double>(weather.rain_mm.size());
    CHECK(evaporation + flow + stored - exchange == Approx(water).epsilon(1e-6).margin(rounding_mm));
    CHECK(evaporation <= 1.0001 * std::accumulate(run.evaporation_mm.begin(), run.evaporation_mm.end(), 0.0));
  }
}

TEST_CASE("without exchange, a steady rain comes out as flow, less the evaporation") {
  const Weather weather{
      .step = 24h, .rain_mm = std::vector<float>(400, 12), .evaporation_mm = std::vector<float>(400, 2)};
  const ModelRun run = run_model(weather, {});
  CHECK(run.flow_mm.back() == Approx(10));
  CHECK(run.balance.exchange_mm == Approx(0).margin(0.01));
}

TEST_CASE("at the ends of every key's range, each flow is finite and not negative") {
  const Climate climate = GENERATE(from_range(kRunClimates));
  const std::vector<SoilModel> models = testing::outermost_soil_models();
  for (const std::uint64_t target : each_target(supported_targets())) {
    const std::vector<std::vector<float>> flows = modelled_flows(made_up_weather(climate), models, target);
    for (std::size_t i = 0; i < models.size(); ++i) {
      INFO(target_name(target) << ", " << describe(climate) << ": " << describe(models[i]));
      CHECK(std::ranges::all_of(flows[i], [](float flow) { return std::isfinite(flow) && flow >= 0; }));
    }
  }
}

}  // namespace
}  // namespace spate
