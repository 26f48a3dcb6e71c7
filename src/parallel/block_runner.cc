#include "parallel/block_runner.hh"

#include <optional>

#include "spate/ensemble/record_tester.hh"

namespace spate::parallel {

struct BlockRunner::State {
  State(std::uint64_t best, const Study& study) : targets(best), tester(study.acceptance, best) {}

  std::uint64_t targets;
  RecordTester tester;
  std::optional<Simulator> simulator;
  std::uint64_t loaded = 0;
};

BlockRunner::BlockRunner(std::uint64_t targets, const Study& study) : state_(std::make_unique<State>(targets, study)) {}

BlockRunner::~BlockRunner() = default;

void BlockRunner::load(std::uint64_t run, const Scenario& scenario) {
  if (!state_->simulator) {
    state_->simulator.emplace(scenario, state_->targets);
  } else if (state_->loaded != run) {
    state_->simulator->load(scenario);
  }
  state_->loaded = run;
}

void BlockRunner::advance(const Task& task, Tally& tally) {
  const std::uint64_t event_blocks = block_count(tally.scenario().simulation);
  for (std::uint64_t block = task.first_block; block < task.first_block + task.blocks; ++block) {
    if (block < event_blocks) {
      tally.simulate(*state_->simulator, block);
    } else {
      tally.add_records(state_->tester.test(tally.scenario(), task.scenario, block - event_blocks));
    }
  }
}

}  // namespace spate::parallel
