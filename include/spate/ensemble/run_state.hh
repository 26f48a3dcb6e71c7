// One run of a study while it is under way: its tally, the blocks that nobody has yet, and when it may stop.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <span>

#include "spate/ensemble/study.hh"
#include "spate/ensemble/tally.hh"

namespace spate {

/// Consecutive blocks of one scenario. After the blocks of its events, each record of [acceptance] counts as one more.
struct Task {
  std::uint64_t scenario = 0;
  std::uint64_t first_block = 0;
  std::uint64_t blocks = 0;
};

/// With fewer events the intervals are themselves too uncertain to stop on.
inline constexpr std::uint64_t kFirstStageBlocks = 16;

/// With a tolerance the events come in stages. Each ends when all its blocks are in, and the tally alone then decides
/// what follows, so the stopping point does not depend on who simulated what.
class RunState {
 public:
  /// A run at its start. `study` must outlive it.
  RunState(const Study& study, std::uint64_t run);

  /// The same with another scenario, and another number of records, in the place of its own.
  RunState(const Study& study, std::uint64_t run, Scenario scenario, std::uint64_t records);

  /// Takes up a run where `save` left it, in this version or an earlier one (see kWorkFormat). If that version tallied
  /// other outputs, the run starts again, and the rest of `saved` is left unread.
  RunState(const Study& study, std::uint64_t run, ByteReader& saved);

  /// At most `most_blocks` that nobody has yet; nothing once all of this stage are handed out.
  std::optional<Task> claim(std::uint64_t most_blocks);

  /// How many `claim` can still hand out in this stage.
  [[nodiscard]] std::uint64_t unclaimed_blocks() const;

  /// Add each claimed block to it once, and then call `settle`.
  Tally& tally() { return tally_; }

  /// Whether the run is whole. If a stage is whole and its intervals are too wide, this opens the next.
  bool settle();

  /// What the tally gives, as far as the run's design asks for it.
  [[nodiscard]] ScenarioResult result() const;

  /// From 0 to 1. With a tolerance it is a prediction, and may fall.
  [[nodiscard]] double share_done() const;

  /// Appends the state to `out`. `in_flight` are the claimed blocks that are not in the tally. They are handed out
  /// again when the run is taken up.
  void save(ByteWriter& out, std::span<const Task> in_flight) const;

 private:
  void open_stage(std::uint64_t blocks);

  const Study* study_;
  std::uint64_t run_;
  std::uint64_t records_;
  Tally tally_;
  std::deque<Task> unclaimed_;
  std::uint64_t stage_blocks_ = 0;  ///< from the first block to the end of this stage
  double predicted_events_;         ///< at the end of the run
  bool converged_ = false;          ///< or at the limit of events
};

/// The storms after which a run is likely to stop, if after `storms` its widest interval is `widest_percent`. Without a
/// tolerance that is all of the simulation's. It serves estimates and progress, and never decides where a run stops.
double predicted_storms(const Simulation& simulation, double storms, double widest_percent);

/// The outputs that a run tallies. The uncertainty band needs the peak alone.
std::span<const Output> outputs_of(const Study& study, std::uint64_t run);

/// The number of records of [acceptance] that a run tests; none if its design has none, or there is no such run.
std::uint64_t records_of(const Study& study, std::uint64_t run);

}  // namespace spate
