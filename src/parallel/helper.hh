// A worker's help with a run that another owns.
#pragma once

#include <deque>

#include "parallel/channel.hh"
#include "parallel/timed_runner.hh"

namespace spate::parallel {

/// It asks for its next task while it works on the last, and adds all to one tally, which it returns seldom.
class Helper {
 public:
  Helper(Channel& channel, const Timing& timing, const Study& study, std::uint64_t run, int owner);

  void take(const Task& loan);

  /// Does a chunk of what is borrowed, and returns whether there was any. It borrows more only if `free`.
  bool advance(TimedRunner& runner, bool free);

  [[nodiscard]] bool started() const { return started_; }

  /// Whether all that was borrowed has been returned, and no more will be.
  [[nodiscard]] bool over() const { return leaving_ && !asking_ && tasks_.empty(); }

 private:
  void send_tally();

  Channel& channel_;
  const Timing& timing_;
  std::uint64_t run_;
  int owner_;
  std::span<const Output> outputs_;
  Tally tally_;
  std::uint64_t blocks_done_ = 0;  ///< those in the tally
  double first_done_s_ = 0;
  double hold_s_;  ///< at first it differs by rank, so that the helpers do not all return their tallies at once
  std::deque<Task> tasks_;
  bool started_ = false;
  bool asking_ = false;
  bool leaving_ = false;
};

}  // namespace spate::parallel
