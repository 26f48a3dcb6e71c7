// Reads the rain of one event, at one gauge or several. docs/data-files.md gives the rules.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "spate/core/diagnostic.hh"
#include "spate/core/released.hh"
#include "spate/ensemble/event.hh"
#include "spate/formats/date_column.hh"
#include "spate/formats/reading.hh"

namespace spate {

/// An event's sums are in single precision, and drift over many more steps than this.
inline constexpr std::size_t kMostRainSteps = 100'000;

/// A depth in each step, or else an intensity.
struct RainUnit {
  double mm = 1;
  std::optional<double> per_h;  ///< the hours in which that depth falls

  bool operator==(const RainUnit&) const = default;
};

/// The unit for "mm", "in", "mm/h", a bucket's "0.2 mm" and the like; nothing for any other text.
std::optional<RainUnit> parse_rain_unit(std::string_view text);

/// The hours in "h", "min", "days" and the like; nothing for any other text.
std::optional<double> parse_time_unit(std::string_view text);

/// Whether a column has the rain of each step, or a running total. A `counter` is one whose first value is what the
/// gauge held before the storm.
enum class RainKind : std::uint8_t { step, cumulative, counter };

/// What a file may leave unsaid. Messages call these `rain_column`, `rain_unit`, `time_unit`, `rain_step_h`,
/// `date_order` and `rain_kind`.
struct RainOptions {
  std::vector<std::string> gauges;    ///< the routing's; empty if one series falls everywhere
  std::optional<std::string> column;  ///< of the one series, whatever the gauges
  std::optional<RainUnit> unit;
  std::optional<double> time_unit_h;
  std::optional<double> step_h;
  std::optional<DateOrder> date_order;
  std::optional<RainKind> kind;
  RowChoice rows;
};

template <>
inline constexpr auto kReleasedMembers<RainOptions> =
    std::tuple{&RainOptions::gauges,      &RainOptions::column, &RainOptions::unit,
               &RainOptions::time_unit_h, &RainOptions::step_h, &RainOptions::date_order};

struct RainFile {
  RecordedRain rain;
  std::vector<std::string> columns;  ///< the heading of each series
  Warnings warnings;
  std::vector<Reading> readings;  ///< of each series
};

template <>
inline constexpr auto kReleasedMembers<RainFile> = std::tuple{&RainFile::rain, &RainFile::columns, &RainFile::warnings};

/// Reads the depth in each even step, in mm, for each gauge or for one series. Throws InputError, also for any missing
/// value.
RainFile read_rain_file(const std::filesystem::path& path, const RainOptions& options = {});

}  // namespace spate
