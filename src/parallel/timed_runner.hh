// A rank's own speed, by which it sizes its tasks. A slow rank thus takes on few blocks, and holds nobody up.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include "parallel/block_runner.hh"
#include "parallel/clock.hh"

namespace spate::parallel {

class TimedRunner {
 public:
  TimedRunner(std::uint64_t targets, const Study& study) : runner_(targets, study) {}

  /// As many blocks as take about this long, or one if the run has not been timed.
  [[nodiscard]] std::uint64_t blocks_in(double seconds, std::uint64_t run) const {
    return timed_run_ == run ? static_cast<std::uint64_t>(std::max(seconds / block_s_, 1.0)) : 1;
  }

  /// At the pace of the last task, of whatever run.
  [[nodiscard]] double seconds_for(std::uint64_t blocks) const { return block_s_ * static_cast<double>(blocks); }

  void load(std::uint64_t run, const Scenario& scenario) { runner_.load(run, scenario); }

  void advance(const Task& task, Tally& tally) {
    load(task.scenario, tally.scenario());
    const std::uint64_t events = tally.events();
    const double start_s = now_s();
    runner_.advance(task, tally);
    block_s_ = std::max((now_s() - start_s) / static_cast<double>(task.blocks), kQuickestBlockS);
    timed_run_ = task.scenario;
    events_routed_ += (tally.events() - events) * rains_per_storm(tally.scenario().simulation);
  }

  [[nodiscard]] std::uint64_t events_routed() const { return events_routed_; }

 private:
  static constexpr double kQuickestBlockS = 1e-5;  // against a coarse clock

  BlockRunner runner_;
  std::optional<std::uint64_t> timed_run_;
  double block_s_ = 1;
  std::uint64_t events_routed_ = 0;
};

}  // namespace spate::parallel
