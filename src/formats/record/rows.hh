// The rows of a gauge record, and the stages that take them to even steps.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/record/sources.hh"

namespace spate::record {

struct Row {
  sys_seconds time;
  std::uint32_t line = 0;
  std::uint32_t index = 0;  ///< into the values of each source
};

/// Rows that hold the same series.
struct Rows {
  std::string path;
  Warnings* warnings = nullptr;
  std::vector<Row> rows;
  std::vector<Source*> sources;
  seconds step{};

  [[nodiscard]] std::string where(const Row& row) const { return path + ":" + std::to_string(row.line); }
  void warn(std::string_view code, std::string text) const { warnings->add(code, path, std::move(text)); }
};

/// A few faulty rows become gaps. More than this are a sign that the file is not what it seems.
inline bool too_many(std::size_t faults, std::size_t rows) { return faults > std::max<std::size_t>(rows / 100, 2); }

/// Reads the table to its end, and gives the sources their values. The rows are those that any source takes.
std::vector<Row> read_rows(table::DataTable& table, Contents& contents, const RecordOptions& options);

/// Makes gaps of negative values, and of nines that stand out. `scale` is the mm in one unit of rain.
void drop_codes(const Rows& rows, Source& source, double scale);

/// Takes a source of the weather, on its grid, to mm or °C, and makes gaps of the values that cannot be. Throws
/// InputError if it has no unit, or seems to have another.
void convert_weather(const Rows& rows, Source& source, const table::Wanted& wanted,
                     const std::optional<FileUnit>& given);

/// The seconds by which a zone such as EDT is ahead of UTC, and whether it is a summer time.
struct Zone {
  seconds ahead{};
  bool summer = false;
  bool fixed = false;  ///< UTC or an offset. A name such as EST is also used of clocks that change

  [[nodiscard]] seconds standard() const { return ahead - std::chrono::hours(summer ? 1 : 0); }

  /// How far ahead the times of a part are that is said to be in this zone.
  [[nodiscard]] seconds of(const Part& part) const { return part.clock_changes.are_undone ? standard() : ahead; }
};
std::optional<Zone> parse_zone(std::string_view name);

/// The zone that a heading of the times names, as "Time (UTC)" does, or else a note such as "Times are in EST".
std::optional<Zone> zone_named_in(const table::DataTable& table, const table::TimeColumns& times);

/// Takes summer time out of rows that are in the file's order, if an hour repeats as it does when the clocks go back.
/// Tells the sources' parts what it found.
void undo_summer_time(Rows& rows);

/// Summer time is found file by file, so one that lacks the end of a summer may be an hour ahead of the others.
void warn_of_summers_left(const std::vector<Part>& parts, Warnings& warnings);

/// Sorts the rows, and finds their step unless it is known. Throws InputError if they have none of a day or less.
void sort_rows(Rows& rows, std::optional<seconds> known_step, bool may_keep_summer_time);

/// Gives its own rows to each series that has values only at a longer step, as hourly rain beside 15-minute flow does.
std::vector<Rows> split_by_step(Rows rows);

/// The first time that is a whole number of steps from most rows.
sys_seconds first_on_step(const Rows& rows);

/// Gives each source's part its step and values, with the first row's time as its `first_end`. Throws InputError if
/// many rows do not fit.
void place_on_grid(const Rows& rows);

/// Makes the steps without a row dry, if the rows are those of wet steps only. The values of rain are depths by now.
void settle_absent_rows(const Rows& rows, const RecordOptions& options, bool lists_wet_steps);

}  // namespace spate::record
