#include "spate/stats/goodness.hh"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>
#include <vector>

#include "records.hh"
#include "support/catch.hh"

using namespace spate;
using Catch::Matchers::WithinAbs;
using Catch::Matchers::WithinRel;
using test::known;
using test::record;

namespace {

std::array<TestResult, 3> each(const Goodness& g) { return {g.chi_square, g.plot_correlation, g.kolmogorov_smirnov}; }

/// The share of true records that each test rejects.
template <class Tests>
std::array<double, 3> sizes(Family family, Estimator estimator, std::size_t years, int records, Tests tests) {
  std::array<double, 3> rejected{};
  for (int done = 0, seed = 0; done < records; ++seed) {
    const std::vector<double> peaks = record(known(family), years, seed);
    const Fit fitted = fit(family, estimator, peaks);
    if (!fitted.failure.empty()) continue;
    const auto results = each(tests(fitted, peaks));
    for (std::size_t i = 0; i < 3; ++i) rejected[i] += results[i].accepted ? 0 : 1.0 / records;
    ++done;
  }
  return rejected;
}

/// The share of records whose 90% limits hold the true 1% flood.
double coverage(const Fit& truth, Estimator estimator, std::size_t years, int records) {
  const std::array aep{0.01};
  double covered = 0;
  for (int done = 0, seed = 0; done < records; ++seed) {
    const Fit fitted = fit(truth.family, estimator, record(truth, years, seed));
    if (!fitted.failure.empty()) continue;
    const Limits limits = confidence_limits(fitted, years, aep, 0.9, seed);
    if (limits.lower.at(0) <= flood(truth, 0.01) && flood(truth, 0.01) <= limits.upper.at(0)) ++covered;
    ++done;
  }
  return covered / records;
}

bool lies_within(const Fit& fitted, const std::vector<double>& aep, const Limits& limits) {
  for (std::size_t i = 0; i < aep.size(); ++i) {
    if (flood(fitted, aep[i]) < limits.lower.at(i) || flood(fitted, aep[i]) > limits.upper.at(i)) return false;
  }
  return true;
}

}  // namespace

TEST_CASE("each test rejects about 5% of true records") {
  for (const Family family : all_families()) {
    for (const Estimator estimator : all_estimators()) {
      CAPTURE(name(family), name(estimator));
      if (estimator == Estimator::ml && parameter_names(family).size() == 3 && family != Family::lognormal3) continue;
      for (const double size : sizes(family, estimator, 30, 1000, QuickTests()))
        CHECK_THAT(size, WithinAbs(0.05, 0.03));
    }
  }
  const auto afresh = [seed = 0](const Fit& fitted, const auto& peaks) mutable {
    return goodness(fitted, peaks, ++seed);
  };
  for (const double size : sizes(Family::gumbel, Estimator::ml, 20, 1000, afresh))
    CHECK_THAT(size, WithinAbs(0.05, 0.02));
}

TEST_CASE("the critical values match the published tables for a fitted normal") {
  const std::vector<double> peaks = record(known(Family::normal), 30, 1);
  const Goodness result = QuickTests()(fit(Family::normal, Estimator::moments, peaks), peaks);
  CHECK_THAT(result.kolmogorov_smirnov.critical_5, WithinAbs(0.161, 0.005));  // Lilliefors (1967)
  CHECK_THAT(result.plot_correlation.critical_5, WithinAbs(0.964, 0.002));    // Filliben (1975)
  CHECK(!result.aic);
}

TEST_CASE("a wrong distribution is rejected, and loses on AIC") {
  const std::vector<double> peaks = record(known(Family::log_gumbel), 100, 1);
  const Goodness wrong = goodness(fit(Family::normal, Estimator::ml, peaks), peaks);
  for (const TestResult& result : each(wrong)) CHECK(!result.accepted);
  CHECK(goodness(fit(Family::log_gumbel, Estimator::ml, peaks), peaks).aic.value() < wrong.aic.value());
}

TEST_CASE("a cached verdict does not depend on earlier records") {
  QuickTests used;
  for (int seed = 0; seed < 5; ++seed) {
    const std::vector<double> peaks = record(known(Family::pearson3), 20, seed);
    const Fit fitted = fit(Family::pearson3, Estimator::moments, peaks);
    CHECK(used(fitted, peaks).chi_square.p_value == QuickTests()(fitted, peaks).chi_square.p_value);
  }
}

TEST_CASE("the limits cover at about their stated rate") {
  CHECK_THAT(coverage(known(Family::gumbel), Estimator::moments, 20, 400), WithinAbs(0.9, 0.045));
  CHECK_THAT(coverage(known(Family::log_pearson3), Estimator::moments, 20, 150), WithinAbs(0.9, 0.07));
  Fit dry = known(Family::lognormal);
  dry.zero_probability = 0.3;
  CHECK_THAT(coverage(dry, Estimator::ml, 30, 400), WithinAbs(0.9, 0.045));
}

TEST_CASE("limits hold the fit, never fall, and do not depend on the other AEPs") {
  std::vector<double> aep{0.999};
  while (aep.back() > 1e-6) aep.push_back(aep.back() / (1.3 - 0.3 * aep.back()));  // odds in even steps
  const std::array<std::size_t, 4> some{45, 3, 70, 28};
  std::vector<double> unsorted;
  for (const std::size_t i : some) unsorted.push_back(aep.at(i));

  std::uint64_t seed = 0;
  for (const Family family : all_families()) {
    for (const Estimator estimator : all_estimators()) {
      for (const double zero_probability : {0.0, 0.55}) {
        Fit truth = known(family, -1);
        truth.zero_probability = zero_probability;
        const std::size_t years = zero_probability > 0 ? 30 : 12;
        Fit fitted;
        while (fitted.parameters.empty()) fitted = fit(family, estimator, record(truth, years, ++seed));
        CAPTURE(name(family), name(estimator), zero_probability, seed);
        const Limits limits = confidence_limits(fitted, years, aep, 0.9);
        REQUIRE(limits.failure.empty());
        CHECK(std::ranges::is_sorted(limits.lower));
        CHECK(std::ranges::is_sorted(limits.upper));
        CHECK(lies_within(fitted, aep, limits));
        const Limits few = confidence_limits(fitted, years, unsorted, 0.9);
        for (std::size_t i = 0; i < some.size(); ++i) {
          CHECK(std::pair(few.lower[i], few.upper[i]) == std::pair(limits.lower[some[i]], limits.upper[some[i]]));
        }
      }
    }
  }
}

TEST_CASE("awkward records give numbers or a reason") {
  const std::vector<std::vector<double>> records{{1, 2, 4},
                                                 {5, 5, 5, 5, 5, 9},
                                                 {1, 9, 9, 9, 9, 9},
                                                 {1e-6, 1e-3, 1, 1e3, 1e6, 0},
                                                 {1e6, 1e6 + 1e-3, 1e6 + 3e-3, 1e6 + 4e-3, 1e6 + 9e-3}};
  for (const std::vector<double>& peaks : records) {
    for (const Family family : all_families()) {
      for (const Estimator estimator : all_estimators()) {
        CAPTURE(peaks, name(family), name(estimator));
        const Fit fitted = fit(family, estimator, peaks);
        REQUIRE(fitted.parameters.empty() != fitted.failure.empty());
        if (fitted.parameters.empty()) continue;
        CHECK(std::isfinite(flood(fitted, 0.01)));
        for (const TestResult& result : each(goodness(fitted, peaks))) {
          CHECK(std::isfinite(result.statistic) == (peaks.size() > 3));
        }
        if (estimator == Estimator::ml) continue;
        const Limits limits = confidence_limits(fitted, peaks.size(), std::array{0.01}, 0.84);
        if (limits.failure.empty()) CHECK(limits.lower.at(0) <= limits.upper.at(0));
      }
    }
  }
}

// The table of docs/frequency.md. It takes minutes, so it runs only when named.
TEST_CASE("sizes and coverage of every fit", "[.calibration]") {
  for (const Family family : all_families()) {
    for (const Estimator estimator : all_estimators()) {
      const auto size = sizes(family, estimator, 30, 2000, QuickTests());
      fmt::print("{} {}: sizes {:.3f} {:.3f} {:.3f}", name(family), name(estimator), size[0], size[1], size[2]);
      if (estimator != Estimator::ml || parameter_names(family).size() == 2) {
        fmt::print(", coverage {:.3f}", coverage(known(family), estimator, 30, 200));
      }
      fmt::print("\n");
      std::fflush(stdout);
    }
  }
}
