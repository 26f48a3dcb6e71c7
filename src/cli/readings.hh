// The options that settle how a user's table is read, and the report of what was read.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "command.hh"
#include "json.hh"
#include "spate/formats/rain_file.hh"
#include "spate/formats/reading.hh"
#include "spate/formats/units.hh"

namespace spate::cli {

inline constexpr std::string_view kRainUnits = "mm, \"0.1 mm\", cm, m or in, or a rate such as mm/h or l/s/ha";
inline constexpr std::string_view kFlowUnits = "m3/s, l/s, ML/d, cfs or kcfs";

Option rain_kind_option();
std::optional<RainKind> rain_kind_option(const Arguments& arguments);

Option station_option();
Option where_option();
RowChoice row_choice(const Arguments& arguments);

/// A whole line for each.
std::string reading_lines(std::span<const Reading> readings);

/// The field "read".
void write_readings(JsonWriter& json, std::span<const Reading> readings);

inline std::optional<FileUnit> parse_peak_unit(std::string_view text) { return parse_unit(text, FileUnit::Kind::flow); }

}  // namespace spate::cli
