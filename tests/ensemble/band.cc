#include "spate/ensemble/band.hh"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

#include "spate/core/units.hh"
#include "spate/ensemble/design.hh"
#include "support/catch.hh"

namespace spate {
namespace {

constexpr std::size_t kPoints = 200;

/// An envelope over the first of two sweeps, each of two settings.
Study two_envelopes() {
  const Sweep sweep{.keys = {"storm.duration_h"}, .values = {{{1, "1"}}, {{2, "2"}}}, .labels = {"1", "2"}};
  return {.simulation = {.aep = {0.01, 0.1}},
          .sweeps = {sweep, sweep},
          .envelope = 0,
          .uncertainty = {.realisations = kPoints, .confidence = 0.9, .events = 100, .keys = {"a"}}};
}

/// Gumbel's curve, with a scale of 10. It is zero where that would be negative.
ScenarioResult gumbel(const Study& study, double location, const std::vector<double>& curve) {
  const auto flood = [&](double aep) { return std::max(location + 10 * std::log(ari_from_aep(aep)), 0.0); };
  ScenarioResult result{.events = 100};
  for (const double aep : study.simulation.aep) result.peak_m3s.value.push_back(flood(aep));
  result.peak_m3s.lower = result.peak_m3s.upper = result.peak_m3s.value;
  for (const double aep : curve) result.curve_peak_m3s.push_back(flood(aep));
  return result;
}

struct Bands {
  std::map<std::size_t, Band> scenarios, envelopes;
};

/// A realisation's location is `centre` ± 10, evenly. It rises with the point in scenarios 0 and 1, and falls in the
/// others. The shared storms are `error` too high.
Bands bands_of(const Study& study, double centre, double error, unsigned seed) {
  Bands found;
  BandTable table(study, {[&](std::size_t number, const Band& band) { found.scenarios[number] = band; },
                          [&](std::size_t number, const Band& band) { found.envelopes[number] = band; }});
  std::vector<std::size_t> runs(run_count(study));
  std::iota(runs.begin(), runs.end(), 0);
  std::ranges::shuffle(runs, std::mt19937(seed));
  for (const std::size_t run : runs) {
    if (run < scenario_count(study)) {
      table.add(run, gumbel(study, centre, curve_aep(study.simulation)));
      continue;
    }
    const Realisation which = realisation_of(study, run - scenario_count(study));
    const double offset = which.is_control ? 0 : 20 * (static_cast<double>(which.point) + 0.5) / kPoints - 10;
    table.add(run, gumbel(study, centre + error + (which.scenario < 2 ? offset : -offset),
                          realisation_aep(study.simulation)));
  }
  CHECK(table.warnings().empty());
  return found;
}

TEST_CASE("a band and its expected curve are those of the closed form, whatever error the storms share") {
  const Study study = two_envelopes();
  const Bands bands = bands_of(study, 50, GENERATE(0.0, 1.5, -1.5), 1);
  REQUIRE((bands.scenarios.size() == 4 && bands.envelopes.size() == 2));
  const double own = 50 + 10 * std::log(ari_from_aep(0.01));
  const BandFloods& peak = bands.scenarios.at(3).peak;
  CHECK(peak.lower[0] == Approx(own - 9));
  CHECK(peak.median[0] == Approx(own));
  CHECK(peak.upper[0] == Approx(own + 9));
  // The mean of exp(offset / 10) is sinh 1, and an AEP of 1% is nearly a rate.
  CHECK(peak.expected[0] == Approx(own + 10 * std::log(std::sinh(1.0))).margin(0.05));

  // In each realisation the envelope has the larger of the two, which is not the larger of their bands.
  const BandFloods& envelope = bands.envelopes.at(1).peak;
  CHECK(envelope.lower[0] == Approx(own + 0.5));
  CHECK(envelope.upper[0] == Approx(own + 9.5));
}

TEST_CASE("a band has the same bits in whatever order its runs come") {
  const Study study = two_envelopes();
  const Bands one = bands_of(study, 50, 1, 1), other = bands_of(study, 50, 1, 2);
  for (const auto& [name, member] : kBandFloods) {
    CHECK(one.scenarios.at(2).curve.*member == other.scenarios.at(2).curve.*member);
    CHECK(one.envelopes.at(0).peak.*member == other.envelopes.at(0).peak.*member);
  }
}

TEST_CASE("a scenario whose own flood is zero still has the floods of its wetter realisations") {
  const double rise = 10 * std::log(ari_from_aep(0.1));
  const Band band = bands_of(two_envelopes(), -rise - 4, 0, 1).scenarios.at(0);
  CHECK((band.peak.lower[1] == 0 && band.peak.median[1] == 0));
  CHECK(band.peak.upper[1] == Approx(5));
  for (const auto& [name, member] : kBandFloods) CHECK(std::ranges::is_sorted(band.curve.*member));
}

}  // namespace
}  // namespace spate
