// A continuous catchment's run over its whole record, beside the gauge: the evidence for its floods.
#pragma once

#include <chrono>
#include <span>
#include <vector>

#include "spate/core/diagnostic.hh"
#include "spate/model/scenario.hh"
#include "spate/records/quality.hh"
#include "spate/stats/efficiency.hh"

namespace spate {

/// A flood to draw beside the simulated curve. Like the curve, it has the case's instantaneous factor.
struct PlottedFlood {
  std::chrono::sys_seconds time;  ///< the end of its highest step
  double peak_m3s = 0;
  double aep = 0;  ///< by its rank
};

struct ContinuousCheck {
  /// The run's annual maxima, with the case's peak factor, the highest first.
  std::vector<PlottedFlood> modelled_maxima;

  /// The rest is empty without gauged flow. It is for the recorded weather, even if the scenario changes that.
  std::vector<PlottedFlood> gauged_floods;  ///< the two highest a year on average, the highest first
  double gauged_years = 0;
  Efficiency efficiency;
  /// The flow in each step from the first that is gauged to the last. The model's has no factor.
  std::chrono::sys_seconds first_end;
  std::chrono::seconds step{};
  std::vector<float> gauged_m3s, modelled_m3s;

  Warnings warnings;  ///< of a poor fit
};

/// `record` is the one that the scenario's weather was made from.
ContinuousCheck check_continuous(const Scenario& scenario, const Record& record, std::span<const Year> years);

}  // namespace spate
