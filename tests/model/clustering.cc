#include <cmath>

#include "spate/model/scenario.hh"
#include "support/catch.hh"

namespace spate {
namespace {

Simulation clustered(double clustering) {
  return {.series = Series::partial, .events_per_year = 12, .clustering = clustering};
}

TEST_CASE("a year's floods are geometric at a clustering of 1, Poisson at 0, and at most one at -1") {
  const double aep = GENERATE(0.9, 0.5, 0.01, 1e-7);
  CHECK(12 * event_probability(clustered(1), aep) == Approx(aep / (1 - aep)).epsilon(1e-9));
  CHECK(12 * event_probability(clustered(0), aep) == Approx(-std::log1p(-aep)).epsilon(1e-9));
  CHECK(12 * event_probability(clustered(1e-12), aep) == Approx(-std::log1p(-aep)).epsilon(1e-9));
  CHECK(12 * event_probability(clustered(-1), aep) == Approx(aep).epsilon(1e-9));
}

TEST_CASE("the AEP of a rate undoes the probability of an AEP, at any clustering") {
  const Simulation simulation = clustered(GENERATE(-1, -0.3, 0, 0.4, 5));
  const double aep = GENERATE(0.9, 0.5, 0.01, 1e-7);
  CHECK(aep_of_rate(simulation, 12 * event_probability(simulation, aep)) == Approx(aep).epsilon(1e-9));
}

TEST_CASE("a flood that comes more often than even years allow comes every year") {
  CHECK(aep_of_rate(clustered(-0.5), 2) == 1);
  CHECK(aep_of_rate(clustered(-0.5), 3) == 1);
}

}  // namespace
}  // namespace spate
