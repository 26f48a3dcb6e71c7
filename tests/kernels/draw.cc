#include <Random123/threefry.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "spate/kernels/simulator.hh"
#include "support/catch.hh"
#include "support/scenarios.hh"

namespace spate {
namespace {

/// The baseflow column holds a draw unchanged.
Scenario drawing(const Distribution& distribution, Sampling sampling) {
  Scenario scenario = testing::wisla();
  scenario.simulation.sampling = sampling;
  scenario.baseflow.flow_m3s = distribution;
  return scenario;
}

std::vector<float> draws(Simulator& simulator, Quantity quantity, std::uint64_t first_block, std::uint64_t blocks) {
  std::vector<float> values;
  for (std::uint64_t block = first_block; block < first_block + blocks; ++block) {
    simulator.draw(block);
    values.insert(values.end(), simulator.block()[quantity].begin(), simulator.block()[quantity].end());
  }
  return values;
}

TEST_CASE("every distribution is drawn by inversion of its own uniform number") {
  const std::uint64_t target = GENERATE(from_range(each_target(supported_targets())));
  const Distribution distribution = GENERATE(
      values<Distribution>({Normal{3, 2}, Normal{0, 1, {6, 9}}, Lognormal{0.9, 0.4}, Lognormal{0, 2, {0.5, 20}},
                            Exponential{17.2}, Exponential{17.2, {1, 100}}, CubeRootNormal{2, 1.674, 0.502, {3, 72}},
                            Beta{9, 6, {0, 50}}, Beta{0.5, 0.45, {0, 1}}, Uniform{{-2, 5}}, Choice{{7, 5, 6}}}));
  INFO(target_name(target) << ", distribution " << distribution.index());
  Simulator simulator(drawing(Uniform{{0, 1}}, Sampling::sobol), target);
  const std::vector<float> uniform = draws(simulator, Quantity::baseflow_m3s, 0, 2);
  simulator.load(drawing(distribution, Sampling::sobol));
  const std::vector<float> values = draws(simulator, Quantity::baseflow_m3s, 0, 2);
  std::size_t wrong = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double p = uniform[i];
    const double slack = 5e-4 * std::min(p, 1 - p) + 1e-7;
    const double rounding = 1e-6 * std::abs(values[i]) + 1e-30;
    const bool near = values[i] >= quantile(distribution, p - slack) - rounding &&
                      values[i] <= quantile(distribution, p + slack) + rounding;
    wrong += near ? 0 : 1;
  }
  CHECK(wrong == 0);
}

TEST_CASE("each replicate of the Sobol points is stratified, also past 2^32 points") {
  const std::uint64_t target = GENERATE(from_range(each_target(supported_targets())));
  const std::uint64_t first_block = GENERATE(0ULL, 4ULL, 900'000'000ULL);
  Scenario scenario = drawing(Uniform{{0, 1}}, Sampling::sobol);
  scenario.loss = InitialContinuingLoss{Uniform{{0, 1}}, 0.0, false};
  Simulator simulator(scenario, target);
  const auto late = draws(simulator, Quantity::baseflow_m3s, first_block, 4);
  const auto loss = draws(simulator, Quantity::initial_mm, first_block, 4);
  const auto weight = draws(simulator, Quantity::weight, first_block, 4);
  for (std::size_t replicate = 0; replicate < kReplicates; ++replicate) {
    std::set<int> strips;
    std::set<std::pair<int, int>> squares;
    for (std::size_t i = replicate; i < late.size(); i += kReplicates) {
      strips.insert(static_cast<int>(late[i] * 256));
      squares.emplace(static_cast<int>(std::pow(weight[i] / 5.0, 0.25) * 16), static_cast<int>(loss[i] * 16));
    }
    CHECK(strips.size() == 256);
    CHECK(squares.size() == 256);
  }
  CHECK(late[0] != late[1]);
}

TEST_CASE("plain random sampling is Random123's Threefry") {
  const std::uint64_t target = GENERATE(from_range(each_target(supported_targets())));
  const std::uint64_t block = GENERATE(0ULL, 900'000'000ULL);
  const Scenario scenario = drawing(Uniform{{0, 1}}, Sampling::random);
  const std::vector<Variable> all = variables(scenario);
  const unsigned coordinate = std::ranges::find(all, Quantity::baseflow_m3s, &Variable::quantity)->coordinate;
  const threefry4x32_ctr_t key = threefry4x32_R(20, {{coordinate, 0, 0, 1}}, {{1, 0, 0, 0}});
  Simulator simulator(scenario, target);
  const std::vector<float> values = draws(simulator, Quantity::baseflow_m3s, block, 1);
  for (std::size_t row = 0; row < kBlockEvents; row += 37) {
    const std::uint64_t event = block * kBlockEvents + row;
    const threefry2x32_ctr_t counter{{static_cast<std::uint32_t>(event), static_cast<std::uint32_t>(event >> 32U)}};
    const threefry2x32_key_t stream{{key[0], key[1]}};
    CHECK(values[row] == Approx(threefry2x32_R(20, counter, stream)[0] * 0x1p-32).margin(1e-7));
  }
}

TEST_CASE("weighted rain has the rarity that its series defines") {
  const std::uint64_t target = GENERATE(from_range(each_target(supported_targets())));
  Scenario scenario = testing::wisla();
  scenario.simulation.series = GENERATE(Series::annual, Series::partial);
  scenario.simulation.events_per_year = 5;
  Simulator simulator(scenario, target);
  const auto ari = draws(simulator, Quantity::rain_ari_years, 0, 256);
  const auto weight = draws(simulator, Quantity::weight, 0, 256);
  for (const double years : {0.5, 10.0, 1e4, 1e8}) {
    double rarer = 0;
    for (std::size_t i = 0; i < ari.size(); ++i) rarer += ari[i] > years ? weight[i] : 0;
    const double expected = scenario.simulation.series == Series::annual ? -std::expm1(-1 / years) : 1 / (5 * years);
    CHECK(rarer / static_cast<double>(ari.size()) == Approx(expected).epsilon(0.01));
  }
}

TEST_CASE("scenarios share their events, and seeds do not") {
  Scenario scenario = testing::wisla();
  Simulator simulator(scenario);
  const auto durations = draws(simulator, Quantity::duration_h, 3, 1);
  scenario.loss = InitialContinuingLoss{Beta{9, 6, {0, 50}}, Exponential{2}, true};
  simulator.load(scenario);
  CHECK(draws(simulator, Quantity::duration_h, 3, 1) == durations);
  scenario.simulation.seed += 1ULL << 32U;
  simulator.load(scenario);
  CHECK(draws(simulator, Quantity::duration_h, 3, 1) != durations);
}

TEST_CASE("named elements draw independently, and adding one changes no other's draws") {
  const Scenario scenario = drawing(Uniform{{0, 1}}, GENERATE(Sampling::sobol, Sampling::random));
  const Loss loss = PhiIndexLoss{Uniform{{0, 1}}};
  constexpr std::uint64_t kBlocks = 64;
  const auto rates = [&](const std::vector<ElementId>& elements, const ElementId& wanted) {
    Simulator simulator(scenario);
    for (const ElementId& element : elements) simulator.add_variables(element_variables(element, loss));
    return draws(simulator,
                 wanted.name.empty() ? Quantity::baseflow_m3s : element_quantity(wanted, Quantity::rate_mm_h), 0,
                 kBlocks);
  };
  const std::vector<ElementId> both{{"lower", 1}, {"upper", 2}};
  const std::vector<float> upper = rates(both, both[1]);
  CHECK(upper == rates({{"upper", 1}}, {"upper", 1}));
  CHECK(rates(both, {}) == rates({}, {}));

  for (const std::vector<float>& other : {rates(both, both[0]), rates(both, {})}) {
    std::array<int, 16> cells{};
    for (std::size_t i = 0; i < upper.size(); ++i) {
      ++cells.at(4 * static_cast<std::size_t>(4 * upper[i]) + static_cast<std::size_t>(4 * other[i]));
    }
    for (const int count : cells) CHECK(count == Approx(kBlocks * kBlockEvents / 16.0).epsilon(0.06));
  }
  if (scenario.simulation.sampling == Sampling::sobol) {
    CHECK(std::ranges::count_if(upper, [](float rate) { return rate < 1.0F / 64; }) == kBlockEvents);
  }
}

}  // namespace
}  // namespace spate
