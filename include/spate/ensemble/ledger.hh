// The state of every run of a study in one place, for a program that shares out the blocks in its own way.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>

#include "spate/ensemble/account.hh"  // for Account, which this header brought in release 0.1

namespace spate {

/// Scenarios are handed out in order and leave as soon as they are whole, so few tallies are held at a time.
/// Here every run of the study counts as a scenario, also those of its sensitivity.
class Ledger {
 public:
  using Finished = std::function<void(std::size_t scenario, ScenarioResult result)>;

  /// `study` must outlive the ledger. `finished` is called with each run as it becomes whole.
  Ledger(const Study& study, Finished finished);

  /// At most `most_blocks` that nobody has yet; nothing once all are handed out. With a tolerance, `settle` may
  /// bring more.
  std::optional<Task> next(std::uint64_t most_blocks);

  /// About how many blocks are still to be handed out.
  [[nodiscard]] double blocks_left() const;

  /// The tally of a scenario that has been handed out and is not yet whole. Call `settle` after adding to it.
  Tally& tally(std::uint64_t scenario) { return open_.at(scenario).tally(); }

  /// Passes on the scenario's result if all its events and records are in.
  void settle(std::uint64_t scenario);

  [[nodiscard]] bool done() const { return next_scenario_ == scenarios_ && open_.empty(); }
  [[nodiscard]] double share_done() const;
  [[nodiscard]] std::uint64_t events_routed() const { return events_routed_; }

 private:
  const Study& study_;
  Finished finished_;
  std::uint64_t scenarios_;
  std::uint64_t next_scenario_ = 0;
  std::uint64_t events_routed_ = 0;
  std::map<std::uint64_t, RunState> open_;
};

}  // namespace spate
