// The Green–Ampt loss against its closed form and its limits.
#include <algorithm>
#include <cmath>

#include "spate/kernels/simulator.hh"
#include "support/catch.hh"
#include "support/scenarios.hh"

namespace spate {
namespace {

Scenario storm_on(const Loss& loss, double depth_mm, double duration_h) {
  Scenario scenario = testing::wisla();
  scenario.storm = {.duration_h = duration_h, .depth = TableDepth{{duration_h}, {2, 100}, {{depth_mm, depth_mm}}}};
  scenario.loss = loss;
  return scenario;
}

std::vector<float> routed(const Scenario& scenario, Quantity quantity, std::size_t events = 1) {
  Simulator simulator(scenario);
  simulator.draw(0);
  simulator.route(events);
  const auto column = simulator.block()[quantity].first(events);
  return {column.begin(), column.end()};
}

/// The hours of ponding in which F goes from `from_mm` to `to_mm`, with m = ψ·Δθ.
double ponded_hours(double k, double m, double from_mm, double to_mm) {
  return (to_mm - from_mm - m * std::log((to_mm + m) / (from_mm + m))) / k;
}

TEST_CASE("Green-Ampt under steady rain follows the implicit solution") {
  constexpr double kIntensity = 30;
  const double k = GENERATE(0.01, 3.2, 25.0);
  const double m = GENERATE(0.5, 67.0);
  const double initial_mm = GENERATE(0.0, 12.0);
  const double ponding_mm = k * m / (kIntensity - k);
  const double soaked_mm = ponding_mm * GENERATE(1.5, 4.0, 30.0);
  const double duration_h = (initial_mm + ponding_mm) / kIntensity + ponded_hours(k, m, ponding_mm, soaked_mm);
  const double depth_mm = kIntensity * duration_h;
  Scenario scenario = storm_on(GreenAmptLoss{k, 4 * m, 0.25, initial_mm}, depth_mm, duration_h);
  if (GENERATE(false, true)) scenario.storm.pulses = 7.0;
  CAPTURE(k, m, initial_mm, soaked_mm);
  CHECK(routed(scenario, Quantity::excess_mm)[0] ==
        Approx(depth_mm - initial_mm - soaked_mm).epsilon(1e-4).margin(2e-6 * depth_mm));
}

TEST_CASE("Green-Ampt stops ponding in light rain, and ponds again on wetter soil") {
  // 40 mm/h until F = 20 mm, then 4 mm in two hours, which all go in, then 40 mm/h until F = 30 mm.
  constexpr double kPondingMm = 5 * 50 / 35.0;
  const double first_h = kPondingMm / 40 + ponded_hours(5, 50, kPondingMm, 20);
  const double last_h = ponded_hours(5, 50, 24, 30);
  const double duration_h = first_h + 2 + last_h;
  const double depth_mm = 40 * (first_h + last_h) + 4;
  Scenario scenario = storm_on(GreenAmptLoss{5.0, 200.0, 0.25}, depth_mm, duration_h);
  scenario.storm.pattern = CurvePattern{{0, first_h / duration_h, (first_h + 2) / duration_h, 1},
                                        {0, 40 * first_h / depth_mm, (40 * first_h + 4) / depth_mm, 1}};
  CHECK(routed(scenario, Quantity::excess_mm)[0] == Approx(depth_mm - 30).epsilon(1e-4));
}

TEST_CASE("Green-Ampt at its limits is a constant loss, or takes all") {
  const auto floods = [](const Loss& loss, Quantity quantity) {
    Scenario scenario = testing::wisla();
    scenario.loss = loss;
    return routed(scenario, quantity, 200);
  };
  const Quantity quantity = GENERATE(Quantity::excess_mm, Quantity::peak);
  const auto same = [&](const Loss& one, const Loss& other) {
    return std::ranges::equal(floods(one, quantity), floods(other, quantity),
                              [](float a, float b) { return a == Approx(b).epsilon(1e-3).margin(1e-2); });
  };
  CHECK(same(GreenAmptLoss{0.0, 200.0, 0.3, 10.0}, InitialContinuingLoss{10.0, 0.0}));
  CHECK(same(GreenAmptLoss{3.0, 0.0, 0.3, 10.0}, InitialContinuingLoss{10.0, 3.0}));
  CHECK(same(GreenAmptLoss{3.0, 200.0, 0.0}, PhiIndexLoss{3.0}));
  CHECK(same(GreenAmptLoss{1e-25, 1e-10, 0.3}, PhiIndexLoss{0.0}));
  CHECK(std::ranges::max(floods(GreenAmptLoss{1e30, 1e30, 1.0}, quantity)) == 0);
  CHECK(routed(storm_on(GreenAmptLoss{10.5, 0.0, 0.0}, 100, 10), quantity)[0] == 0);
}

}  // namespace
}  // namespace spate
