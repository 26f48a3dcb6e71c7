#include "spate/ensemble/record_tester.hh"

#include <algorithm>
#include <cmath>

#include "spate/core/error.hh"
#include "spate/core/expect.hh"

namespace spate {
namespace {

/// A record is the start of a block of its own, far past the blocks of any simulation's events.
constexpr std::uint64_t kFirstRecordBlock = std::uint64_t{1} << 50U;

}  // namespace

RecordTester::RecordTester(Acceptance acceptance, std::uint64_t targets)
    : acceptance_(std::move(acceptance)), targets_(targets) {}

// The tests assume independent years of equal weight, which Sobol points are not.
void RecordTester::load(Scenario scenario) {
  scenario.simulation.sampling = Sampling::random;
  if (simulator_) {
    simulator_->load(scenario);
  } else {
    simulator_.emplace(scenario, targets_);
  }
}

AcceptanceCounts RecordTester::test(const Scenario& scenario, std::uint64_t scenario_number, std::uint64_t record) {
  SPATE_EXPECT(record < kMostRecords && acceptance_.record_years <= kBlockEvents);
  if (loaded_ != scenario_number) load(scenario);
  loaded_ = scenario_number;
  Simulator& simulator = simulator_.value();
  simulator.draw(kFirstRecordBlock + scenario_number * kMostRecords + record);
  simulator.route(acceptance_.record_years);
  AcceptanceCounts counts{.records = 1};
  for (const Quantity quantity : {Quantity::depth_mm, Quantity::peak}) {
    judge(simulator.block()[quantity].first(acceptance_.record_years), counts);
  }
  return counts;
}

void RecordTester::judge(std::span<const float> values, AcceptanceCounts& counts) {
  if (!std::ranges::all_of(values, [](float value) { return std::isfinite(value); })) {
    throw InputError(fault::kTooLarge, "acceptance",
                     "a record has a flood too large to compute; give the case's distributions a min and a max");
  }
  std::vector<double> sample(values.begin(), values.end());
  std::ranges::sort(sample);
  for (const Estimator estimator : acceptance_.estimators) {
    for (const Family family : acceptance_.families) {
      const Fit fitted = fit(family, estimator, sample);
      const bool failed = !fitted.failure.empty();
      const Goodness found = failed ? Goodness() : tests_(fitted, sample);
      bool untested = false;
      for (const TestResult& result : {found.chi_square, found.plot_correlation, found.kolmogorov_smirnov}) {
        counts.accepted.push_back(result.accepted ? 1 : 0);
        untested = untested || std::isnan(result.p_value);
      }
      counts.accepted.push_back(found.plot_correlation.statistic > kSafCorrelation ? 1 : 0);
      counts.failed.push_back(failed ? 1 : 0);
      counts.untested.push_back(untested && !failed ? 1 : 0);
    }
  }
}

}  // namespace spate
