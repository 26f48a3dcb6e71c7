#include "spate/stats/evolution.hh"

#include <algorithm>
#include <cmath>

#include "spate/core/numerics.hh"
#include "support/catch.hh"

namespace spate {
namespace {

/// In the unit square, which no trial may leave.
Evolution evolution_of(double (*cost)(double x, double y), std::size_t size) {
  const auto costs = [cost](std::span<const Evolution::Point> points) {
    std::vector<double> found;
    for (const Evolution::Point& point : points) {
      if (std::ranges::min(point) < 0 || std::ranges::max(point) > 1) FAIL("a trial left the square");
      found.push_back(cost(point[0], point[1]));
    }
    return found;
  };
  return {costs, 2, size};
}

TEST_CASE("evolution follows a curved valley past NaN to its least point, and to the same one again") {
  const auto valley = [](double x, double y) {
    return x > 0.8 ? kNan : std::pow(x - 0.6, 2) + 100 * std::pow(y - x * x, 2);
  };
  Evolution first = evolution_of(valley, 32), second = evolution_of(valley, 32);
  first.minimise(60);
  second.minimise(60);
  CHECK(first.members().front().point[0] == Approx(0.6).margin(1e-4));
  CHECK(first.members().front().point[1] == Approx(0.36).margin(1e-4));
  CHECK(first.members().front().point == second.members().front().point);
  CHECK(std::ranges::is_sorted(first.members(), {}, &Minimum::value));
}

TEST_CASE("evolution reaches a least point that is in a corner") {
  Evolution evolution = evolution_of([](double x, double y) { return x - y; }, 32);
  evolution.minimise(40);
  CHECK(evolution.members().front().value == Approx(-1).margin(1e-3));
}

TEST_CASE("from one point, evolution spreads into a sample of the density at its temperature") {
  constexpr double kSd = 0.05, kMembers = 1000;
  Evolution evolution =
      evolution_of([](double x, double y) { return (std::pow(x - 0.4, 2) + std::pow(y - 0.5, 2)) / 2; }, 1000);
  evolution.minimise(30);
  evolution.sample(80, kSd * kSd);
  double mean = 0, variance = 0;
  for (const Minimum& member : evolution.members()) {
    mean += member.point[0] / kMembers;
    variance += std::pow(member.point[0] - 0.4, 2) / kMembers;
  }
  CHECK(mean == Approx(0.4).margin(3 * kSd / std::sqrt(kMembers)));
  CHECK(std::sqrt(variance) == Approx(kSd).margin(3 * kSd / std::sqrt(2 * kMembers)));
}

}  // namespace
}  // namespace spate
