// Storm cores, and the distributions of their duration and depth (Rahman and others, 2002).
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "spate/model/storm.hh"
#include "spate/records/record.hh"

namespace spate {

struct CoreRule {
  double dry_h = 6;
  double storm_ratio = 0.4;  ///< f1: a storm is significant with this share of the 2-year depth for its duration
  double part_ratio = 0.5;   ///< f2: or if any part of it has this share
  double per_year = 5;
  double shortest_h = 1;
  double longest_h = 100;
};

/// The depth with an ARI of 2 years, for each whole number of steps that a core may last.
struct TwoYearDepths {
  double step_h = 1;
  std::size_t fewest_steps = 1;
  std::vector<double> depth_mm;  ///< from `fewest_steps` on; positive and never falling
};

/// The lengths that the rule allows a core, in steps.
Stretch core_lengths(const CoreRule& rule, double step_h);

/// The 2-year depths of `years` of rain. They come from exponential fits to the largest separate falls of each
/// duration, smoothed by a parabola of log depth in log duration. `depth_mm` is empty if there are too few falls.
TwoYearDepths two_year_depths(std::span<const double> rain_mm, double step_h, double years, const CoreRule& rule);

struct Core {
  Stretch storm, steps;
  double depth_mm = 0;
  double ratio = 0;  ///< to the 2-year depth for its duration
};

struct Cores {
  std::size_t storms = 0, significant = 0;
  std::vector<Core> kept;  ///< in order of time
};

/// The core of each significant storm in `years` of rain, of which the highest `rule.per_year` a year are kept. The
/// work is at most the record's wet steps times the steps of the longest core.
Cores find_cores(std::span<const double> rain_mm, double years, const TwoYearDepths& two_year, const CoreRule& rule);

/// The distribution of the durations of one or more cores: an exponential, cut at the shortest and longest core
/// allowed, whose mean is then that of the cores.
Distribution core_durations(std::span<const Core> cores, const TwoYearDepths& two_year);

/// False if Lilliefors's test, at 5%, rejects `durations` for these cores.
bool fits_durations(std::span<const Core> cores, double step_h, const Distribution& durations);

/// The cores' own durations, rising.
Choice recorded_durations(std::span<const Core> cores, double step_h);

/// A table of design rainfall: the 2-year depths times one exponential fit to the ratios of all cores, of which there
/// must be two or more.
TableDepth core_depths(std::span<const Core> cores, double years, const TwoYearDepths& two_year);

}  // namespace spate
