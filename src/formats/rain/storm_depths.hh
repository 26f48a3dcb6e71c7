// Turns a storm's numbers into depths, and refuses those that cannot be believed.
#pragma once

#include "formats/columns/series.hh"
#include "formats/rain/storm_times.hh"

namespace spate::rain {

/// Adds a finished series to a file whose step is known. Throws InputError.
void add_depths(const Rows& rows, const table::Series& series, const RainOptions& options, RainFile& file);

}  // namespace spate::rain
