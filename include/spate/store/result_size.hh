// What a result will take on disk and in its writer, before there is one.
#pragma once

#include "spate/case/case_file.hh"
#include "spate/ensemble/trial.hh"

namespace spate {

struct ResultSize {
  double file_bytes = 0;
  double cache_bytes = 0;  ///< that HDF5 holds while it writes
  double writes = 0;       ///< calls to HDF5, which take most of the time
};

/// `specimen` is the result of any one scenario, however few its events.
ResultSize foresee_result(const Case& input, const Census& scenarios, const ScenarioResult& specimen);

}  // namespace spate
