#include "spate/stats/efficiency.hh"

#include <cmath>
#include <vector>

#include "support/catch.hh"

namespace spate {
namespace {

Efficiency efficiency_of(const std::vector<float>& observed, const std::vector<float>& modelled) {
  return efficiency(paired_sums(observed, modelled));
}

TEST_CASE("the efficiencies are those worked by hand, without the gaps") {
  const Efficiency found = efficiency_of({1, 2, NAN, 3, 6}, {2, 6, 99, 4, 12});
  CHECK(found.correlation == Approx(26 / std::sqrt(14 * 56)));
  CHECK(found.sd_ratio == Approx(2));
  CHECK(found.mean_ratio == Approx(2));
  CHECK(found.nash_sutcliffe == Approx(1 - 54.0 / 14));
  CHECK(found.kling_gupta == Approx(1 - std::sqrt(2 + 1.0 / 196)));
}

TEST_CASE("a perfect model scores 1, and the observed mean 1 less the root of 2") {
  CHECK(efficiency_of({1, 2, 6}, {1, 2, 6}).kling_gupta == Approx(1));
  CHECK(efficiency_of({1, 2, 6}, {3, 3, 3}).kling_gupta == Approx(1 - std::sqrt(2)));
  CHECK(efficiency_of({1, 2, 6}, {3, 3, 3}).nash_sutcliffe == Approx(0).margin(1e-12));
}

TEST_CASE("observations that do not vary have no efficiency") {
  const auto observed = GENERATE(values<std::vector<float>>({{0.1F, 0.1F, 0.1F}, {0, 0, 0}, {NAN, 4, NAN}, {}}));
  CHECK(std::isnan(efficiency_of(observed, {1, 2, 6}).kling_gupta));
}

}  // namespace
}  // namespace spate
