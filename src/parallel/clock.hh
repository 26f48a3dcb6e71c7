// Time as the scheduler sees it. A simulated cluster links its own in place of clock.cc.
#pragma once

#include <algorithm>

namespace spate::parallel {

/// Seconds since some fixed moment.
double now_s();

void sleep_s(double seconds);

/// About what it costs an owner to merge a helper's tally. One more helper must save at least that.
inline constexpr double kMergeS = 1e-3;

/// How often ranks send messages. Rank 0 receives from all, so each sends less often the more there are.
class Timing {
 public:
  Timing(int ranks, double save_every_s)
      : slice_s_(std::max(kShortestSliceS, kBetweenReportsS * ranks)), save_every_s_(save_every_s) {}

  /// The length of a helper's task, and the time between a rank's reports.
  [[nodiscard]] double slice_s() const { return slice_s_; }

  /// The work between two polls for messages.
  [[nodiscard]] double chunk_s() const { return slice_s_ / kChunksPerSlice; }

  /// Work this recent is left out of a save, so that most tallies need not be sent. Saves come sooner by as much.
  [[nodiscard]] double hold_s() const { return kHeldShare * save_every_s_; }
  [[nodiscard]] double between_saves_s() const { return (1 - kHeldShare) * save_every_s_; }

 private:
  static constexpr double kShortestSliceS = 0.01;   ///< long beside a message's round trip
  static constexpr double kBetweenReportsS = 1e-4;  ///< as rank 0 receives them, which bounds its load
  static constexpr double kChunksPerSlice = 10;     ///< so that a request is answered well within the asker's task
  static constexpr double kHeldShare = 0.1;         ///< less would mean more merges, and more would mean more saves

  double slice_s_;
  double save_every_s_;
};

}  // namespace spate::parallel
