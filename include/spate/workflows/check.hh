// Validates a case, and foresees the warnings, time, memory and disk of its run.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "spate/case/document.hh"
#include "spate/ensemble/trial.hh"

namespace spate {

struct CheckOptions {
  bool estimate = true;  ///< by a trial of about 0.3 s, whose figures differ from one call to the next
};

/// What a run needs on one number of ranks, each with a core like this one.
struct RanksEstimate {
  int ranks = 1;
  double wall_time_s = 0;       ///< to where a tolerance is likely to stop it
  double most_wall_time_s = 0;  ///< with all the events
  double rank_0_bytes = 0;
  double checkpoint_bytes = 0;  ///< at its largest
};

struct JobEstimate {
  std::size_t runs_tried = 0;
  std::size_t runs = 0;
  bool has_tolerance = false;
  double likely_events = 0;
  double most_events = 0;
  double rank_bytes = 0;  ///< the memory of each rank but rank 0
  double result_bytes = 0;
  std::vector<RanksEstimate> by_ranks;  ///< from 1 to 1,024 ranks. The first gives the core-seconds
  double band_events = 0;               ///< the part of `likely_events` that is for the uncertainty band
};

struct CheckedCase {
  Case input;
  double total_events = 0;              ///< of all scenarios
  std::optional<JobEstimate> estimate;  ///< none if not asked for, or if the trial failed, which is a warning
  Warnings warnings;                    ///< the case's own, and those of a run that are known beforehand
};

/// Throws one InputError with all the faults of the case.
CheckedCase check_case(const CaseDocument& document, const CheckOptions& options = {});

}  // namespace spate
