// What the numbers of a series of rain are: their unit, and whether they are a running total.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "formats/columns/series.hh"
#include "spate/formats/rain_file.hh"

namespace spate::rain {

/// A step in a message: "15 min" or "2 h".
std::string step_text(double hours);

/// Whether values rise, and never fall by more than a small dip, over four steps or more.
bool never_falls(std::span<const double> values);

/// A record has gaps, which are NaN, and its running totals may be reset.
enum class Extent : std::uint8_t { storm, record };

/// Turns the values of a finished series, which are in order on even steps, into the mm in each step. Of a running
/// total, that is NaN wherever it is not known: in a record's first step, after a gap in which it rose, and at a fall
/// that is neither a small dip nor a reset. The reading's `unit_source` is empty if mm had to be assumed, and the
/// caller then judges whether that is plausible. Throws InputError if the file's words and the options leave any other
/// doubt.
Reading to_depths(std::span<double> values, const table::Series& series, double step_h, Extent extent,
                  const std::optional<RainUnit>& unit, std::optional<RainKind> kind);

}  // namespace spate::rain
