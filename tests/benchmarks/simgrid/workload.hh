// What the blocks of a study cost on this machine, and what they leave in a tally.
#pragma once

#include <cstdint>
#include <vector>

#include "spate/ensemble/run_state.hh"

namespace spate {

/// The processor time of this thread, which other programs on the machine do not lengthen.
double cpu_s();

class Workload {
 public:
  /// Times the real BlockRunner on the first scenario, which stands for all. It takes about a second.
  explicit Workload(const Study& study);

  [[nodiscard]] double load_s(bool first) const { return first ? first_load_s_ : next_load_s_; }

  /// Every tenth run takes ten times as long as the others.
  [[nodiscard]] double block_s(std::uint64_t run) const { return run % 10 == 9 ? 10 * block_s_ : block_s_; }

  /// What one rank takes to load, simulate and fit every run.
  [[nodiscard]] double alone_s() const;

  [[nodiscard]] std::size_t tally_bytes() const { return full_.size(); }

  /// Counts the task's events into the tally, and fills it to the size of a real one.
  void pretend(const Task& task, Tally& tally);

  /// Whether the tasks of a run covered each of its blocks once.
  [[nodiscard]] bool covered(std::uint64_t run) const;

 private:
  std::uint64_t blocks_;  ///< of each run
  double first_load_s_ = 0, next_load_s_ = 0, block_s_ = 0, fit_s_ = 0;
  Bytes empty_, kept_, full_;  ///< tallies of no blocks, of those whose events are kept whole, and of many others
  std::vector<std::uint64_t> seams_;  ///< by run: the hashes of its tasks' ends less those of their starts
};

}  // namespace spate
