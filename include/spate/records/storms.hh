// Complete storms in a series of rain.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "spate/records/record.hh"

namespace spate {

/// Rain between dry spells of at least `dry_h`, from its first wet step to its last. A gap ends a storm too.
std::vector<Stretch> complete_storms(std::span<const double> rain_mm, double step_h, double dry_h);

/// False if a gap or an end of the record lies within `dry_h` of the storm, which may then have been longer.
bool is_whole(std::span<const double> rain_mm, Stretch storm, double step_h, double dry_h);

/// The part of a series that a stretch covers.
inline std::span<const double> within(std::span<const double> series, Stretch stretch) {
  return series.subspan(stretch.first, stretch.end - stretch.first);
}

/// The sum of the rain in a stretch; NaN if it has a gap.
double storm_depth_mm(std::span<const double> rain_mm, Stretch storm);

/// The shares of the depth in `parts` equal times, with the rain steady within each step.
std::vector<double> equal_time_shares(std::span<const double> rain_mm, std::size_t parts);

}  // namespace spate
