// The kernels against the slow reference, event by event, on every vector target.
#include "reference/reference.hh"

#include <algorithm>
#include <cmath>

#include "spate/kernels/simulator.hh"
#include "support/catch.hh"
#include "support/scenarios.hh"

namespace spate {
namespace {

/// Each event is held to the 0.5% that is promised of a quantile. Where the loss takes more than 99% of a storm, the
/// 0.5% is of a hundredth of the storm's flood without loss.
void check_against_reference(const Scenario& scenario, std::size_t events) {
  std::vector<reference::Flood> expected;
  for (const std::uint64_t target : each_target(supported_targets())) {
    Simulator simulator(scenario, target);
    simulator.draw(0);
    simulator.route(events);
    const Block& block = simulator.block();
    for (std::size_t row = 0; row < events; ++row) {
      if (expected.size() == row)
        expected.push_back(reference::flood(scenario, [&](Quantity q) { return block[q][row]; }));
      const reference::Flood& flood = expected[row];
      INFO(target_name(target) << ", event " << row);
      CHECK(block[Quantity::depth_mm][row] == Approx(flood.depth_mm).epsilon(2e-5).margin(1e-4));
      CHECK(block[Quantity::excess_mm][row] == Approx(flood.excess_mm).epsilon(0.005).margin(5e-5 * flood.depth_mm));
      CHECK(block[Quantity::peak][row] == Approx(flood.peak_m3s).epsilon(0.005).margin(5e-5 * flood.lossless_peak_m3s));
    }
  }
}

TEST_CASE("every pairing of pattern, loss and routing agrees with the reference") {
  for (const auto& [name, scenario] : testing::pairings()) {
    INFO(name);
    check_against_reference(scenario, 40);
  }
}

TEST_CASE("the corners of the promised range agree with the reference") {
  Scenario scenario = testing::pairings().front().scenario;
  scenario.storm.duration_h = Choice{{0.25, 168}};
  scenario.storm.pattern = BetaPattern{Choice{{0.1, 1, 50}}, Choice{{0.1, 1, 50}}};
  scenario.loss =
      GENERATE(values<Loss>({CurveNumberLoss{Choice{{70, 100}}}, InitialContinuingLoss{5.0, 0.5, false},
                             GreenAmptLoss{Choice{{0, 1e-4, 0.5, 10}}, Choice{{0, 0.01, 200}}, 0.3, Choice{{0, 5}}}}));
  scenario.routing = GENERATE(values<Routing>({WackermannRouting{0.3, Choice{{0.1, 50}}, Choice{{0.1, 50}}},
                                               NonlinearStorageRouting{Choice{{0.1, 50}}, Choice{{0.5, 1}}}}));
  check_against_reference(scenario, 150);
}

TEST_CASE("Green-Ampt agrees with the reference where rain and capacity both start infinite") {
  Scenario scenario = testing::pairings().front().scenario;
  scenario.storm.duration_h = testing::spread(0.25, 4);
  scenario.storm.pattern = BetaPattern{Uniform{{0.2, 0.8}}, testing::spread(0.3, 3)};
  scenario.loss = GreenAmptLoss{testing::spread(5, 50), testing::spread(50, 400), 0.25};
  check_against_reference(scenario, 200);
}

TEST_CASE("a 72 h storm on a catchment of half an hour agrees with the reference in every pairing") {
  for (auto [name, scenario] : testing::pairings()) {
    INFO(name);
    scenario.storm.duration_h = 72.0;
    if (auto* clark = std::get_if<ClarkRouting>(&scenario.routing)) {
      clark->concentration_h = 0.5;
    } else if (auto* scs = std::get_if<ScsRouting>(&scenario.routing)) {
      scs->concentration_h = 0.5;
    } else {
      continue;
    }
    check_against_reference(scenario, 8);
  }
}

TEST_CASE("every depth method agrees with the reference") {
  Scenario scenario = testing::wisla();
  scenario.simulation.series = GENERATE(Series::annual, Series::partial);
  scenario.simulation.events_per_year = 5;
  scenario.storm.pattern = CurvePattern{};
  scenario.storm.depth = GENERATE(values<Depth>(
      {testing::wisla().storm.depth, ReductionDepth{{24}, {1.1}, {2, 100}, {50, 120}},
       TableDepth{{1, 6, 24, 72}, {2, 10, 100}, {{19, 31, 49}, {32, 49, 73}, {60, 99, 154}, {110, 212, 363}}},
       TableDepth{{24}, {2, 100}, {{60, 154}}},
       GumbelMomentsDepth{4.154, 1.1763, 1.0263, {-1.46047, 1.79839, -0.3155, 0.01944}},
       FormulaDepth{Uniform{{40, 70}}, Uniform{{0.1, 0.2}}, Exponential{0.5}, Beta{0.8, 0.05, {0.5, 1}}}}));
  check_against_reference(scenario, 60);
}

TEST_CASE("a store far quicker than the storm passes on the excess, without taking for ever") {
  Scenario scenario = testing::wisla();
  scenario.storm.duration_h = 72.0;
  scenario.storm.pattern = CurvePattern{};
  scenario.loss = InitialContinuingLoss{};
  scenario.routing =
      GENERATE(values<Routing>({NonlinearStorageRouting{0.001, 0.2}, WackermannRouting{0.5, 1e-3, 1e-3}}));
  Simulator simulator(scenario);
  simulator.draw(0);
  simulator.route(32);
  for (std::size_t row = 0; row < 32; ++row) {
    const double intensity = simulator.block()[Quantity::depth_mm][row] / 72;
    CHECK(simulator.block()[Quantity::peak][row] == Approx(intensity * 54 / 3.6).epsilon(1e-4));
  }
}

TEST_CASE("100 mm at curve number 75 leaves 41.137 mm") {
  Scenario scenario = testing::wisla();
  scenario.storm.depth = TableDepth{{24}, {2, 100}, {{100, 100}}};
  scenario.loss = CurveNumberLoss{75.0};
  Simulator simulator(scenario);
  simulator.draw(0);
  simulator.route(1);
  CHECK(simulator.block()[Quantity::excess_mm][0] == Approx(41.137).margin(5e-4));
}

}  // namespace
}  // namespace spate
