// The time, memory and disk that `spate check` foresees for a run.
#pragma once

#include <string>

#include "json.hh"
#include "spate/ensemble/trial.hh"
#include "spate/case/case_file.hh"

namespace spate::cli {

/// What `check` has timed by the way, and a run does too.
struct Preparation {
  double reading_s = 0;    ///< on every rank
  double surveying_s = 0;  ///< making each scenario once, on rank 0
};

struct JobEstimate {
  std::size_t runs_tried = 0;
  bool has_tolerance = false;
  Work likely, most;     ///< that the ranks share
  double start_s = 0;    ///< that more ranks do not shorten
  double writing_s = 0;  ///< on rank 0, while the others simulate
  double rank_bytes = 0;
  double rank_0_bytes = 0;
  double result_bytes = 0;
  double checkpoint_bytes = 0;     ///< at its largest, on one rank
  double bytes_per_busy_rank = 0;  ///< more in the checkpoint and on rank 0, while each rank has a run of its own
  double runs = 0;
};

/// Throws what a run would throw at the events of the trial.
JobEstimate estimate_job(const Case& input, const Census& scenarios, const Preparation& preparation);

std::string estimate_text(const JobEstimate& job);
void write_estimate(JsonWriter& json, const JobEstimate& job);

}  // namespace spate::cli
