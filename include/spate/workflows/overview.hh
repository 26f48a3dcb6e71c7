// A stored result at a glance: its first scenarios, and what holds over all of them.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "spate/store/result_file.hh"

namespace spate {

/// The peaks of all scenarios at one AEP.
struct PeakRange {
  double lowest_m3s = kNan, highest_m3s = kNan;
  std::string lowest_in, highest_in;             ///< the label of the first scenario with that peak
  std::size_t below = 0, within = 0, above = 0;  ///< scenarios, against the limits of the observed peaks
};

/// One fit at its worst over the scenarios.
struct WorstFit {
  std::string distribution, method;
  double plot_correlation = kNan;
  double departure_percent = kNan;
  std::size_t failures = 0;
  std::string first_failure;
};

struct ResultOverview {
  std::vector<StoredScenario> first_scenarios;
  double events = 0;             ///< routed in all: in a conditional series, at every AEP
  std::vector<PeakRange> peaks;  ///< by AEP
  std::vector<WorstFit> fits;
  double widest_interval_percent = 0;  ///< of the peaks' sampling intervals; infinite if one is missing
};

/// Reads the result through once, keeping only its first `scenarios` scenarios whole.
ResultOverview overview_of(const ResultReader& result, std::size_t scenarios);

}  // namespace spate
