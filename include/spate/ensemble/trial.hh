// What a study will cost, foreseen from a few blocks of a few of its runs.
#pragma once

#include <cstddef>
#include <cstdint>
#include <set>

#include "spate/ensemble/study.hh"

namespace spate {

/// The processor time of this process, which other work on the machine does not lengthen as it does the wall's.
double processor_s();

/// Exact sums over runs. They are doubles, as the limits allow more than 2⁶⁴ events.
struct Census {
  double events = 0;  ///< routed: in a conditional series, at every AEP
  double kept_events = 0;
  std::uint64_t most_kept_events = 0;  ///< in one run
  std::set<Quantity> reported;

  /// Counts one more run.
  void add(const Scenario& scenario);
};

/// What simulating takes, to the limit of events and to where a tolerance is likely to stop it.
struct Work {
  double events = 0;
  double seconds = 0;
};

struct Trial {
  std::size_t runs_tried = 0;
  double start_s = 0;  ///< tables that each rank makes once
  Work likely, most;   ///< of all runs, with their tables, fits and records
  /// Sizes as sent between ranks, without kept events: the largest RunState, and the mean result.
  double account_bytes = 0;
  double result_bytes = 0;
  ScenarioResult specimen;  ///< of one scenario, for its shape alone
};

/// `scenarios` is the census of the study's scenarios. It takes about 0.3 s at most, unless one run's tables and fits
/// take longer. Throws what the run would throw at the same events.
Trial try_study(const Study& study, const Census& scenarios);

}  // namespace spate
