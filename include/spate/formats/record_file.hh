// Reads a long record of rain, with or without flow, onto an even grid of time. docs/records.md gives the rules.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "spate/core/diagnostic.hh"
#include "spate/core/released.hh"
#include "spate/formats/date_column.hh"
#include "spate/formats/rain_file.hh"
#include "spate/formats/reading.hh"
#include "spate/formats/units.hh"
#include "spate/records/record.hh"

namespace spate {

/// 475 years of five minutes.
inline constexpr std::size_t kMostRecordSteps = 50'000'000;

/// `mm` is a depth over the catchment in each step.
enum class FlowUnit : std::uint8_t { m3s, litres_s, cfs, mm };

/// The unit for "m3/s", "l/s", "cfs", "mm" and the like; nothing for any other text.
std::optional<FlowUnit> parse_flow_unit(std::string_view text);

/// The same for every unit of flow or of depth, such as "ML/d" or "in".
std::optional<FileUnit> parse_any_flow_unit(std::string_view text);

/// The unit for "C", "°F", "K", "0.1 degC" and the like; nothing for any other text.
std::optional<FileUnit> parse_temperature_unit(std::string_view text);

/// What a step without a row was.
enum class AbsentRows : std::uint8_t { gap, dry };

/// What a file may leave unsaid. A column is given by its name, its number from 1, or its USGS parameter code; the rows
/// of a long table by their label. Messages call `most_dry_days` by the name `max_dry_days`.
struct RecordOptions {
  std::vector<std::string> rain;    ///< a column per gauge; if empty, the only one that can be rain
  std::optional<std::string> flow;  ///< none for rain alone; empty for the only column that can be flow
  std::optional<RainUnit> rain_unit;
  std::optional<FlowUnit> flow_unit;
  std::optional<double> area_km2;  ///< for flow in mm, and to compare runoff with rain
  std::optional<DateOrder> date_order;
  std::optional<AbsentRows> absent_rows;  ///< guessed if not given
  std::optional<double> most_dry_days;    ///< without a row; by default from the record
  std::vector<std::string> missing;       ///< codes for a missing value, besides the usual ones
  bool allow_excess_runoff = false;
  bool stamps_start = false;              ///< a row's time starts its step, rather than ends it
  std::optional<FileUnit> any_flow_unit;  ///< in place of `flow_unit`
  std::optional<RainKind> rain_kind;
  RowChoice rows;
  std::optional<std::string> time_zone;  ///< such as "EST" or "UTC+10": of files that name none, beside one that does
  bool stamps_end = false;               ///< a row's time ends its step, even under a heading such as "Start"
  /// The weather: potential evaporation and the air's temperature. Each is none if it is not wanted, and empty for the
  /// only column that can be it.
  std::optional<std::string> evaporation, temperature;
  std::optional<RainUnit> evaporation_unit;
  std::optional<FileUnit> temperature_unit;
};

template <>
inline constexpr auto kReleasedMembers<RecordOptions> =
    std::tuple{&RecordOptions::rain,        &RecordOptions::flow,
               &RecordOptions::rain_unit,   &RecordOptions::flow_unit,
               &RecordOptions::area_km2,    &RecordOptions::date_order,
               &RecordOptions::absent_rows, &RecordOptions::most_dry_days,
               &RecordOptions::missing,     &RecordOptions::allow_excess_runoff,
               &RecordOptions::stamps_start};

struct HashedFile {
  std::string path, sha256;
};

struct RecordFile {
  Record record;
  std::string flow_column;  ///< its heading; empty for rain alone
  std::string sha256;       ///< of the first file
  Warnings warnings;
  std::vector<Reading> readings;  ///< of each series in each file
  std::vector<HashedFile> files;
};

template <>
inline constexpr auto kReleasedMembers<RecordFile> =
    std::tuple{&RecordFile::record, &RecordFile::flow_column, &RecordFile::sha256, &RecordFile::warnings};

/// Reads the rain in mm and the flow in m³/s, with NaN for each gap. Suspect stretches stay in; `find_suspects` finds
/// them. Throws InputError.
RecordFile read_record_file(const std::filesystem::path& path, const RecordOptions& options);

/// The same for files that each hold some of the series or some of the time, in any order. Of several files, one with
/// flow and no rain gives the flow even if the options name none.
RecordFile read_record_files(std::span<const std::filesystem::path> paths, const RecordOptions& options);

/// Compares the record's runoff with its rain, as the reader does if there are flow and an area. Gives a warning at
/// `path` if they hardly agree, and throws InputError if the runoff is far more.
Warnings check_record_runoff(const Record& record, const RecordOptions& options, const std::string& path);

}  // namespace spate
