// Where a rank's blocks are simulated. A simulated cluster links its own in place of block_runner.cc.
#pragma once

#include <cstdint>
#include <memory>

#include "spate/ensemble/run_state.hh"

namespace spate::parallel {

class BlockRunner {
 public:
  BlockRunner(std::uint64_t targets, const Study& study);
  ~BlockRunner();
  BlockRunner(const BlockRunner&) = delete;
  BlockRunner& operator=(const BlockRunner&) = delete;

  /// Builds the tables of a run, unless it is the one in hand. They can take as long as many blocks.
  void load(std::uint64_t run, const Scenario& scenario);

  /// Adds the blocks of a task of the loaded run to a tally.
  void advance(const Task& task, Tally& tally);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace spate::parallel
