// Progress on standard error: a bar on a terminal, and an occasional line in a log.
#pragma once

#include "console.hh"
#include "spate/core/stopwatch.hh"

namespace spate::cli {

class Progress {
 public:
  /// `share_at_start` was done before the run resumed, and so says nothing of the pace.
  Progress(const Console& console, double share_at_start);
  /// Wipes the bar, so that what follows starts on a clean line.
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  /// Cheap enough to call for every block.
  void update(double share_done);

 private:
  const Console* console_;
  Stopwatch stopwatch_;
  double share_at_start_;
  bool terminal_;
  bool bar_shown_ = false;
  double next_s_;
};

}  // namespace spate::cli
