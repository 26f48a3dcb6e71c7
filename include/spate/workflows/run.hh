// Runs a case into a result file, with checkpoints from which a stopped run resumes. See docs/checkpoints.md.
#pragma once

#include <filesystem>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "spate/case/document.hh"
#include "spate/core/stopwatch.hh"
#include "spate/parallel/world.hh"
#include "spate/store/result_file.hh"
#include "spate/workflows/number_option.hh"

namespace spate {

inline constexpr NumberOption kCheckpointEveryOption{"checkpoint_every", 0, std::numeric_limits<double>::max(),
                                                     "a number of seconds, such as 60, or 0 for never"};
inline constexpr NumberOption kTimeLimitOption{"time_limit", std::numeric_limits<double>::denorm_min(),
                                               std::numeric_limits<double>::max(),
                                               "a number of seconds above 0, such as 3600"};

/// The same on every rank.
struct RunOptions {
  std::filesystem::path output;              ///< the result. The checkpoint has this name and ".checkpoint"
  bool resume = false;                       ///< from the checkpoint, if there is one
  std::optional<double> checkpoint_every_s;  ///< by default 60; with 0, only when the run stops
  std::optional<double> time_limit_s;        ///< by which the run stops and has written its checkpoint
  std::optional<double> job_end_s;           ///< likewise, but a run that can have no checkpoint tries to finish
  Stopwatch clock;                           ///< on which those two are read

  /// Ends the error for an output that another run is writing.
  std::string lock_advice = "wait for it to end, or name another output";

  /// Names the options in the warnings that the result stores, if not as the library does.
  OptionSpelling spelling;
};

/// A checkpoint on the disk.
struct SavedRun {
  std::filesystem::path checkpoint;
  double share_done = 0;
};

/// Any may be left empty. Those that do not say otherwise are called on rank 0 alone.
struct RunCallbacks {
  /// On every rank, before the simulation. `draft` is the result's temporary file, which a signal handler may have to
  /// remove; it is empty but on rank 0. `can_stop` is false on rank 0 if a stop would lose the work.
  std::function<void(const std::filesystem::path& draft, bool can_stop)> opened;

  /// Each of the outcome's warnings, as it arises.
  std::function<void(const Diagnostic& warning)> warn;

  /// As the simulation begins, with the checkpoint that it goes on from.
  std::function<void(const Study& study, const std::optional<SavedRun>& resumed)> started;

  /// Often, so it should return at once.
  std::function<void(double share_done)> progress;

  /// On every rank, about once a millisecond. Once any says yes, the run writes its checkpoint and stops.
  std::function<bool()> should_stop;

  /// Just before `started`, with what was read of the case's tables.
  std::function<void(const std::vector<Reading>& readings)> read;
};

enum class StopCause { request, time_limit, job_end };

/// Only `stopped` is known to every rank. The rest is for rank 0.
struct RunOutcome {
  bool stopped = false;  ///< early, with a checkpoint and no result
  StopCause cause = StopCause::request;
  SavedRun saved;

  std::unique_ptr<ResultReader> result;  ///< of a run that finished. Its header has the warnings about the floods
  Warnings warnings;                     ///< about the checkpoint
};

/// Collective. Validates the case, simulates it on all ranks, and puts the result in place, whole or not at all.
/// If any rank fails, all throw its error: InputError for a fault of the case, the options, the output or the
/// checkpoint, and std::runtime_error if the disk refuses or a run without a checkpoint is stopped.
RunOutcome run_case(const World& world, const CaseDocument& document, const RunOptions& options,
                    const RunCallbacks& callbacks = {});

}  // namespace spate
