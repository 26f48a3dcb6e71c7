#include "support/scenarios.hh"

#include <cmath>

#include "spate/core/units.hh"

namespace spate::testing {
namespace {

template <class Part>
using Named = std::vector<std::pair<std::string, Part>>;

Named<Pattern> patterns() {
  const std::vector<std::vector<RecordedPattern>> groups{
      {{1, {0.1, 0.6, 0.3}}, {2, {0.5, 0, 0, 0.5}}, {3, {0.02, 0.03, 0.05, 0.1, 0.8}}},
      {{4, {0.11, 0.08, 0.15, 0.15, 0.08, 0.06, 0.12, 0.07, 0.07, 0.11}}, {5, {0.9, 0.1, 0}}}};
  return {{"uniform", CurvePattern{}},
          {"curve", CurvePattern{{0, 0.3, 0.48, 0.5, 0.6, 1}, {0, 0.1, 0.28, 0.66, 0.8, 1}}},
          {"beta", BetaPattern{spread(0.1, 50), spread(0.1, 50)}},
          {"joint beta", wisla().storm.pattern},
          {"library", LibraryPattern{{12}, std::make_shared<const decltype(groups)>(groups)}}};
}

Named<Loss> losses() {
  return {{"curve-number", CurveNumberLoss{Uniform{{45, 100}}, Choice{{0, 0.05, 0.2}}, 0.6}},
          {"initial-continuing", InitialContinuingLoss{Beta{20, 18, {0, 100}}, spread(0.1, 10), true}},
          {"phi-index", PhiIndexLoss{spread(0.1, 10)}}};
}

Named<Routing> routings() {
  return {{"wackermann", WackermannRouting{Uniform{{0, 1}}, spread(0.1, 50), spread(0.1, 50)}},
          {"nonlinear-storage", NonlinearStorageRouting{spread(0.1, 200), Uniform{{0.5, 1}}}},
          {"linear store", NonlinearStorageRouting{spread(0.1, 50), 1.0}},
          {"clark", ClarkRouting{spread(0.1, 50), spread(0.02, 50)}},
          {"zones", ClarkRouting{spread(0.5, 50),
                                 spread(0.1, 50),
                                 {0, 0.2, 0.45, 0.8, 1},
                                 {0, 0.1, 0.6, 0.7, 1},
                                 {"a", "b"},
                                 {{1, 0}, {0.3, 0.7}, {0, 1}}}},
          {"triangular", ScsRouting{ScsShape::triangular, spread(0.1, 50)}},
          {"curvilinear", ScsRouting{ScsShape::curvilinear, spread(0.1, 50)}}};
}

/// Each pairing takes the next seed of `base`.
void add_pairings(Scenario& base, const Named<Loss>& some_losses, std::vector<NamedScenario>& all) {
  const std::size_t first = all.size();
  for (const auto& [pattern_name, pattern] : patterns()) {
    for (const auto& [loss_name, loss] : some_losses) {
      for (const auto& [routing_name, routing] : routings()) {
        base.storm.pattern = pattern;
        base.loss = loss;
        base.routing = routing;
        base.storm.gauge_factors.assign(routing_name == "zones" ? 2 : 0, Uniform{{0, 2}});
        ++base.simulation.seed;
        all.push_back(
            {std::string(pattern_name).append(", ").append(loss_name).append(", ").append(routing_name), base});
      }
    }
  }
  // Every fourth again in pulses, which meets each pattern, loss and routing.
  for (std::size_t i = first, continuous = all.size(); i < continuous; i += 4) {
    NamedScenario pulsed = all[i];
    pulsed.name += ", pulses";
    pulsed.scenario.storm.pulses = Choice{{1, 5, 7, 24}};
    all.push_back(std::move(pulsed));
  }
}

}  // namespace

Distribution spread(double low, double high) { return Lognormal{std::log(low * high) / 2, 30, {low, high}}; }

Scenario wisla() {
  Scenario scenario;
  scenario.simulation.aep = {0.5, 0.1, 0.02, 0.01, 0.001, 0.0001};
  scenario.catchment = {54, 12.8, 0.058};
  scenario.storm.duration_h = CubeRootNormal{2, 1.674, 0.502, {3, 72}};
  scenario.storm.depth = ReductionDepth{{1, 3, 6, 12, 24, 48, 72},
                                        {0.45, 0.61, 0.74, 0.91, 1.14, 1.38, 1.55},
                                        {ari_from_aep(0.5), ari_from_aep(0.1), ari_from_aep(0.01), ari_from_aep(0.001)},
                                        {55, 90, 135, 180}};
  scenario.storm.pattern = JointBetaPattern{0.660, 0.891, 0.983, 0.822, 0.773};
  scenario.loss = CurveNumberLoss{83.2, 0.2, 0.643};
  scenario.routing = wackermann_ignar_1993(12.8, 0.058);
  return scenario;
}

std::vector<NamedScenario> pairings() {
  Scenario base = wisla();
  base.simulation.sampling = Sampling::random;
  base.catchment.area_km2 = 10;
  base.storm.duration_h = spread(0.25, 168);
  base.storm.depth = TableDepth{{0.25, 2, 24, 168}, {1, 100}, {{12, 35}, {30, 80}, {80, 220}, {150, 400}}};
  base.storm.depth_factor = spread(0.7, 3);
  base.baseflow.peak_fraction = Uniform{{0, 0.1}};
  std::vector<NamedScenario> all;
  add_pairings(base, losses(), all);
  // Apart, so that the others keep their seeds.
  add_pairings(
      base,
      {{"green-ampt", GreenAmptLoss{spread(0.05, 30), spread(10, 400), Uniform{{0, 0.5}}, Choice{{0, 0, 5, 25}}}}},
      all);
  return all;
}

}  // namespace spate::testing
