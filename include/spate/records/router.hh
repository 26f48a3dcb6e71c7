// One recorded storm, routed again and again with trial parameters.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "spate/ensemble/event.hh"

namespace spate {

/// Parameters that are not set stay at the scenario's medians. There is no baseflow.
class EventRouter {
 public:
  EventRouter(const Scenario& scenario, const RecordedRain& rain);

  /// Changes the storm, and forgets what was set.
  void load(const Scenario& scenario, const RecordedRain& rain);

  /// One value for all trials.
  void set(Quantity quantity, double value) { simulator_.fix(quantity, value); }

  /// One value for each trial, up to kBlockEvents. Trials run side by side, sixteen or so for the price of one.
  void set(Quantity quantity, std::span<const double> values) { simulator_.vary(quantity, values); }

  /// Routes the first `trials` trials, whose results the functions below then give.
  void route(std::size_t trials = 1) { simulator_.route(trials); }

  [[nodiscard]] double excess_mm(std::size_t trial = 0) const { return simulator_.block()[Quantity::excess_mm][trial]; }
  [[nodiscard]] double peak_m3s(std::size_t trial = 0) const { return simulator_.block()[Quantity::peak][trial]; }

  /// A routed trial's flow in the first `steps` steps of the rain's grid: the mean over each, or the flow at its end.
  [[nodiscard]] std::vector<double> flow_m3s(std::size_t steps, bool mean, std::size_t trial = 0);

 private:
  Simulator simulator_;
  double step_h_ = 1;
};

}  // namespace spate
