#include "spate/ensemble/ledger.hh"

namespace spate {

Ledger::Ledger(const Study& study, Finished finished)
    : study_(study), finished_(std::move(finished)), scenarios_(run_count(study)) {}

std::optional<Task> Ledger::next(std::uint64_t most_blocks) {
  for (auto& [scenario, state] : open_) {
    if (const std::optional<Task> task = state.claim(most_blocks)) return task;
  }
  if (next_scenario_ == scenarios_) return std::nullopt;
  RunState& opened = open_.try_emplace(next_scenario_, study_, next_scenario_).first->second;
  ++next_scenario_;
  return opened.claim(most_blocks);
}

double Ledger::blocks_left() const {
  double blocks = static_cast<double>(scenarios_ - next_scenario_) *
                  static_cast<double>(block_count(study_.simulation) + records_of(study_, next_scenario_));
  for (const auto& [scenario, state] : open_) blocks += static_cast<double>(state.unclaimed_blocks());
  return blocks;
}

void Ledger::settle(std::uint64_t scenario) {
  RunState& state = open_.at(scenario);
  if (!state.settle()) return;
  events_routed_ += state.tally().events() * rains_per_storm(study_.simulation);
  finished_(scenario, state.result());
  open_.erase(scenario);
}

double Ledger::share_done() const {
  auto done = static_cast<double>(next_scenario_ - open_.size());
  for (const auto& [scenario, state] : open_) done += state.share_done();
  return done / static_cast<double>(scenarios_);
}

}  // namespace spate
