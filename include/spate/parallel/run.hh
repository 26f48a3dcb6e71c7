// Runs a study on all ranks.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "spate/ensemble/result.hh"
#include "spate/ensemble/study.hh"
#include "spate/ensemble/unfinished.hh"
#include "spate/kernels/targets.hh"
#include "spate/parallel/world.hh"

namespace spate {

/// Called on rank 0 alone.
struct RunObserver {
  std::function<void(std::size_t run, ScenarioResult result)> finished;  ///< once per run of the study, in any order
  std::function<void(double share_done)> progress;                       ///< often
};

/// How a run is stopped, saved and resumed.
struct RunControl {
  /// The vector targets that this rank may use. All ranks take the best that they share.
  std::uint64_t targets = supported_targets();

  /// Asked on every rank about once a millisecond. Once any says yes, all send in their work, `save` is called, and
  /// the run ends early. Even then it does some work, so that a chain of short runs comes to an end.
  std::function<bool()> should_stop;

  /// The most work, in seconds, that may lie outside the last save. The same on every rank.
  double save_every_s = kInfinity;

  /// The rest is for rank 0 alone. `save` gets the runs under way; all finished ones have gone to the observer.
  /// The ranks wait for new work while it runs, so it should return soon.
  std::function<void(const UnfinishedRuns&)> save;
  std::vector<bool> finished;  ///< by run, those to leave out; empty for none
  UnfinishedRuns unfinished;   ///< from a `save` of the same study on the same vector target
};

struct RunSummary {
  std::string vector_target;
  std::uint64_t events_routed = 0;  ///< in this call, over all scenarios and AEPs
  bool stopped = false;             ///< early, by `should_stop`
  double share_done = 0;            ///< known to rank 0 alone
};

/// Collective. If a rank or the observer throws, every rank stops: rank 0 throws that error (an InputError keeps
/// its faults), and the others return as usual. For a run with a result file and checkpoints, see workflows/run.hh.
RunSummary run(const World& world, const Study& study, const RunObserver& observer);
RunSummary run(const World& world, const Study& study, const RunObserver& observer, RunControl control);

}  // namespace spate
