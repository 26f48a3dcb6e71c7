// The runoff of the storms that have cores, and the losses and routing that reproduce it.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "spate/model/scenario.hh"
#include "spate/records/cores.hh"

namespace spate {

struct StormResponse {
  Core core;
  std::string_view unused;  ///< why it cannot be calibrated on, and then the rest may be unset; empty if it can
  Stretch window;           ///< from the start of the storm until the flood has passed or the next storm has come
  double before_m3s = 0;    ///< the flow before the storm
  double peak_m3s = 0;      ///< above that flow, as is the runoff
  double runoff_mm = 0;
  std::size_t rise = 0;   ///< the step in which direct runoff passes the threshold; `window.end` if it never does
  double rise_m3s = 0;    ///< the direct runoff then
  double initial_mm = 0;  ///< the rain before that step
};

/// Its name in release 0.1, which ensemble/sensitivity.hh gives to another type. The namespace keeps the two apart.
inline namespace recorded {
using Response = StormResponse;
}

/// The response to each core, from the flow and the first series of rain. `dry_h` parts storms, and runoff starts when
/// the flow has risen by `threshold_mm_h`.
std::vector<StormResponse> find_responses(const Record& record, double area_km2, std::span<const Core> cores,
                                          double dry_h, double threshold_mm_h);

/// The rain of the response's own storm within its window.
Stretch rain_of(const StormResponse& response);

/// The model of a catchment. `initial_mm` has a value for each response that it was fitted to.
struct StormModel {
  Routing routing;
  double continuing_mm_h = 0;
  std::vector<double> initial_mm;
  double baseflow_m3s = 0;
  double peak_fraction = 0;
};

/// Routes the complete storms, and finds the continuing loss and the one factor on all times of `start` with which the
/// peaks and the volumes each add up to those observed. Where no loss is small enough, the peaks alone are matched.
/// `peak_fraction` is what the rain outside the cores adds to the larger modelled peaks.
StormModel balance_storms(const Record& record, double area_km2, std::span<const StormResponse> responses,
                          const Routing& start);

/// Rahman's method as printed: each flood has a straight baseflow line, the loss that closes its volume and its own
/// routing. The model has their medians, and the mean baseflow at the peak.
StormModel fit_each_storm(const Record& record, double area_km2, std::span<const StormResponse> responses,
                          const Routing& routing);

/// A start for `balance_storms`. A routing with several free parameters gets its shape from the largest floods.
Routing routing_shape(const Record& record, double area_km2, std::span<const StormResponse> responses,
                      const Routing& routing);

/// Peaks and runoff are above the flow before the storm.
struct ModelledResponse {
  double peak_m3s = 0, runoff_mm = 0;            ///< of the complete storm, within the window
  double core_peak_m3s = 0, core_runoff_mm = 0;  ///< of the core alone, as a simulation sees it, without baseflow
};

/// What a model gives for each of the responses that it was fitted to.
std::vector<ModelledResponse> model_responses(const Record& record, double area_km2,
                                              std::span<const StormResponse> responses, const StormModel& model);

/// The distribution of one or more initial losses: a beta by moments, from zero to a little past the largest; one
/// number if they hardly differ.
Distribution initial_losses(std::span<const double> initial_mm);

/// The equal times into which a core's rain is cut to make its pattern.
inline constexpr std::size_t kPatternParts = 10;

}  // namespace spate
