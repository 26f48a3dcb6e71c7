#include "spate/ensemble/run_state.hh"

#include <random>

#include "spate/ensemble/ledger.hh"
#include "spate/ensemble/result_bytes.hh"
#include "support/catch.hh"
#include "support/scenarios.hh"

namespace spate {
namespace {

Study study_of(const Scenario& scenario) {
  return {.simulation = scenario.simulation, .scenario = [scenario](std::size_t) { return scenario; }};
}

void simulate(Simulator& simulator, const Task& task, Tally& tally) {
  for (std::uint64_t i = 0; i < task.blocks; ++i) tally.simulate(simulator, task.first_block + i);
}

ScenarioResult run_in_order(Simulator& simulator, const Study& study) {
  simulator.load(study.scenario(0));
  ScenarioResult result;
  Ledger ledger(study, [&](std::size_t, ScenarioResult whole) { result = std::move(whole); });
  while (const std::optional<Task> task = ledger.next(1000)) {
    simulate(simulator, *task, ledger.tally(0));
    ledger.settle(0);
  }
  REQUIRE(ledger.done());
  return result;
}

Bytes bytes_of(const ScenarioResult& result) {
  ByteWriter out;
  write_result(out, result);
  return out.take();
}

TEST_CASE("a run that is saved again and again, with blocks in flight, ends as an unbroken one does") {
  Scenario scenario = testing::wisla();
  scenario.simulation.series = GENERATE(Series::annual, Series::conditional);
  scenario.simulation.aep = {0.5, 0.01};
  scenario.simulation.events = 300'001;
  scenario.simulation.keep_events = 3000;
  if (GENERATE(false, true))
    scenario.simulation.tolerance_percent = scenario.simulation.series == Series::annual ? 0.3 : 0.02;
  Study study = study_of(scenario);
  study.fits = {{Family::gumbel, Estimator::moments}};
  Simulator simulator(scenario);
  const ScenarioResult unbroken = run_in_order(simulator, study);

  std::mt19937 random(7);
  RunState state(study, 0);
  for (bool whole = false; !whole;) {
    std::vector<Task> in_flight;
    for (std::optional<Task> task; !whole && in_flight.size() < 3 && (task = state.claim(1 + random() % 20));) {
      if (random() % 4 == 0) {
        in_flight.push_back(*task);
        continue;
      }
      simulate(simulator, *task, state.tally());
      whole = state.settle();
    }
    ByteWriter out;
    state.save(out, in_flight);
    const Bytes saved = out.take();
    ByteReader in(saved);
    state = RunState(study, 0, in);
  }
  const Bytes bytes = bytes_of(state.result());
  CHECK(bytes == bytes_of(unbroken));

  ByteReader in(bytes);
  const ScenarioResult read = read_result(in);
  CHECK(bytes_of(read) == bytes);
  CHECK(read.samples.values == unbroken.samples.values);
  CHECK(read.fits.size() == unbroken.fits.size());
}

TEST_CASE("a run of release 0.1 goes on, and one that tallied other outputs starts again") {
  Scenario scenario = testing::wisla();
  scenario.simulation.events = 4 * kBlockEvents;
  const Study study = study_of(scenario);
  Simulator simulator(scenario);
  Tally tally(scenario);
  tally.simulate(simulator, 0);

  const bool released = GENERATE(true, false);
  ByteWriter out;
  if (!released) {
    out.put(std::uint64_t{1} << 63U | kWorkFormat);
    out.put<std::uint64_t>(1);
    out.put_text("peak");
  }
  out.put<std::uint64_t>(4);
  out.put(4.0 * kBlockEvents);
  out.put_all<Task>(std::array{Task{0, 1, 3}});
  tally.write(out);
  const Bytes saved = out.take();
  ByteReader in(saved);
  RunState state(study, 0, in);
  const bool goes_on = released && tally.labels() == std::vector<std::string>{"peak", "volume"};
  CHECK(state.tally().events() == (goes_on ? kBlockEvents : 0));
  CHECK(state.unclaimed_blocks() == (goes_on ? 3 : 4));
}

TEST_CASE("a variation that keeps events goes on from a save that holds another rank's tally") {
  Scenario scenario = testing::wisla();
  scenario.simulation.events = scenario.simulation.keep_events = 2 * kBlockEvents;
  Study study = study_of(scenario);
  study.sensitivity.variations = {{{.run = 1}}};
  Simulator simulator(scenario);
  RunState state(study, 1);
  Tally helped(study.scenario(1));
  simulate(simulator, state.claim(1).value(), helped);
  ByteWriter out;
  helped.write(out);
  const Bytes sent = out.take();
  ByteReader in(sent);
  state.tally().merge(in);

  ByteWriter saving;
  state.save(saving, {});
  const Bytes saved = saving.take();
  in = ByteReader(saved);
  CHECK(RunState(study, 1, in).tally().events() == kBlockEvents);
}

TEST_CASE("the storms that a tolerance needs grow with the interval, from the first stage to the limit") {
  Simulation simulation{.events = 1'000'000};
  CHECK(predicted_storms(simulation, 1024, 5) == 1e6);
  simulation.tolerance_percent = 1;
  CHECK(predicted_storms(simulation, 1024, 0.5) == kFirstStageBlocks * kBlockEvents);
  CHECK(predicted_storms(simulation, 20'000, 2) < predicted_storms(simulation, 20'000, 3));
  CHECK(predicted_storms(simulation, 20'000, kInfinity) == 1e6);
}

TEST_CASE("stopping at a tolerance leaves the floods within it at least 95% of the time") {
  Scenario scenario = testing::wisla();
  scenario.simulation = {.events = 8'000'000, .aep = {0.5, 0.01, 1e-4}};
  Simulator simulator(scenario);
  const ScenarioResult converged = run_in_order(simulator, study_of(scenario));

  constexpr int kSeeds = 100;
  constexpr double kTolerancePercent = 0.6;
  scenario.simulation.tolerance_percent = kTolerancePercent;
  std::array<int, 3> within{};
  for (int seed = 0; seed < kSeeds; ++seed) {
    scenario.simulation.seed = 100 + seed;
    const ScenarioResult result = run_in_order(simulator, study_of(scenario));
    CHECK(result.events < 500'000);
    for (std::size_t i = 0; i < within.size(); ++i) {
      const double error = result.peak_m3s.value[i] / converged.peak_m3s.value[i] - 1;
      within.at(i) += 100 * std::abs(error) <= kTolerancePercent ? 1 : 0;
    }
  }
  // Three standard deviations below a count of 100 at 95%.
  for (const int count : within) CHECK(count >= 89);
}

}  // namespace
}  // namespace spate
