#include "spate/workflows/check.hh"

#include <algorithm>
#include <array>
#include <fstream>

#include "spate/ensemble/merged_warnings.hh"
#include "spate/ensemble/realisation.hh"
#include "spate/store/result_size.hh"

namespace spate {
namespace {

constexpr std::array kRankCounts{1, 4, 16, 64, 256, 1024};

// What the trial cannot try without starting MPI or writing a file, as measured with Open MPI 4 and HDF5 1.10.
constexpr double kMpiBytes = 5e6;
constexpr double kHdf5Bytes = 2e6;
constexpr double kSecondsPerWrite = 20e-6;
constexpr double kWrittenBytesPerSecond = 300e6;

/// Beside its own tally, a rank may hold one as a helper and the message of one.
constexpr double kSpareTallies = 2;

/// Kept events are in the tally, the result and its message, and a list that grows has spare capacity.
constexpr double kKeptEventCopies = 3.5;

/// The most memory that this process has held: the program, the case, and the trial's tables and tally.
double own_peak_bytes() {
  std::ifstream status("/proc/self/status");
  double kilobytes = 20'000;  // usual, for a system that does not say
  for (std::string word; status >> word;) {
    if (word == "VmHWM:") status >> kilobytes;
  }
  return 1024 * kilobytes;
}

/// Rank 0 holds the realisations' curves of the scenario under way, and of the next or of their envelope.
double open_band_bytes(const Study& study) {
  const double open = scenario_count(study) > 1 ? 2 : 1;
  const std::size_t floods = realisation_aep(study.simulation).size() + study.simulation.aep.size();
  return open * static_cast<double>(runs_per_scenario(study.uncertainty) * floods * sizeof(double));
}

/// `preparing_s` went on reading the case and making each scenario once, as a run does too. Throws what a run would
/// throw at the events of the trial.
JobEstimate estimate_job(const Case& input, const Census& scenarios, double preparing_s) {
  const Study& study = input.study;
  const Trial trial = try_study(study, scenarios);
  const ResultSize file = foresee_result(input, scenarios, trial.specimen);
  const auto runs = static_cast<double>(run_count(study));
  const double sample_bytes = sizeof(std::int64_t) + sizeof(float) * static_cast<double>(scenarios.reported.size());
  const double kept_bytes = sample_bytes * static_cast<double>(scenarios.most_kept_events);
  const double state_bytes = trial.account_bytes + kept_bytes;
  JobEstimate job{
      .runs_tried = trial.runs_tried,
      .runs = run_count(study),
      .has_tolerance = trial.likely.events < trial.most.events || study.simulation.tolerance_percent.has_value(),
      .likely_events = trial.likely.events,
      .most_events = trial.most.events,
      .rank_bytes = own_peak_bytes() + kMpiBytes + kSpareTallies * trial.account_bytes + kKeptEventCopies * kept_bytes,
      .result_bytes = file.file_bytes,
      .band_events = static_cast<double>(scenario_count(study) * runs_per_scenario(study.uncertainty) *
                                         rains_per_storm(study.simulation)) *
                     static_cast<double>(study.uncertainty.events)};

  const double rank_0_bytes =
      job.rank_bytes + kHdf5Bytes + file.cache_bytes + trial.account_bytes + open_band_bytes(study);
  const double checkpoint_bytes =
      runs * trial.result_bytes + scenarios.kept_events * sample_bytes + trial.account_bytes;
  // Rank 0 writes while the others simulate.
  const double writing_s = file.writes * kSecondsPerWrite + file.file_bytes / kWrittenBytesPerSecond;
  for (const int ranks : kRankCounts) {
    const auto wall_time_s = [&](const Work& work) {
      return preparing_s + trial.start_s + std::max(writing_s, (work.seconds + writing_s) / ranks);
    };
    // Each further rank with a run of its own adds that run's state to the checkpoint, and to rank 0.
    const double states_bytes = state_bytes * (std::min<double>(ranks, runs) - 1);
    job.by_ranks.push_back({ranks, wall_time_s(trial.likely), wall_time_s(trial.most), rank_0_bytes + states_bytes,
                            checkpoint_bytes + states_bytes});
  }
  return job;
}

}  // namespace

CheckedCase check_case(const CaseDocument& document, const CheckOptions& options) {
  const double start_s = processor_s();
  CheckedCase checked{.input = document.validate()};
  const Study& study = checked.input.study;
  Census census;
  MergedWarnings warnings;
  for (std::size_t i = 0, count = scenario_count(study); i < count; ++i) {
    const Scenario scenario = study.scenario(i);
    census.add(scenario);
    warnings.add(i, foreseen_warnings(scenario));
  }
  checked.total_events = census.events;
  checked.warnings = checked.input.warnings;
  checked.warnings.add_all(warnings.list(study));
  try {
    if (options.estimate) checked.estimate = estimate_job(checked.input, census, processor_s() - start_s);
  } catch (const std::exception& error) {  // a case that is valid stays so, whatever its trial meets
    checked.warnings.add(
        "failed-trial", "",
        std::string("there is no estimate, as a trial failed, and a run is likely to: ") + error.what());
  }
  return checked;
}

}  // namespace spate
