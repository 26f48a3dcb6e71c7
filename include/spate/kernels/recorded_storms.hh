// The deepest storms of a continuous run, and the states that they met: what a continuous catchment's events are
// drawn from. docs/continuous.md gives the method.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "spate/kernels/continuous.hh"
#include "spate/model/scenario.hh"

namespace spate {

/// Enough that each season has many states, and few enough that each is a storm.
inline constexpr double kStormsKeptPerYear = 12;

struct KeptStorm {
  std::size_t first_step = 0;
  float depth_mm = 0;  ///< of rain and snowmelt
  CatchmentState state;
  std::size_t season_first = 0, season_size = 0;  ///< the storms of its season, as a part of `by_season`
};

struct RecordedStorms {
  std::size_t storm_steps = 0;  ///< whose water is scaled to the drawn depth
  std::size_t event_steps = 0;  ///< these, and those after them in which the peak may come
  double years = 0;
  std::vector<KeptStorm> storms;  ///< the deepest first, so that a storm's place is the number that are deeper
  std::size_t tail_size = 0;      ///< the storms that the generalised Pareto distribution stands for
  double tail_scale_mm = 0;
  std::size_t alike = 0;               ///< the storms, nearest in depth, that a pattern is drawn from
  std::vector<std::size_t> by_season;  ///< the places of the storms by their day of the year, twice over
  /// Of the run, and then nothing for the length of an event.
  std::vector<float> water_mm, evaporation_mm;
};

/// Runs the scenario's continuous catchment over all its weather. Throws InputError if that has too few storms.
RecordedStorms recorded_storms(const Scenario& scenario, std::uint64_t targets = supported_targets());

/// Whether two scenarios have the same run and storms. Those of one then serve the other, after `fit_tail`.
bool share_storms(const Scenario& one, const Scenario& other);

/// Sets the size and the scale of the tail, for this shape.
void fit_tail(RecordedStorms& found, double shape);

}  // namespace spate
