// The rows of a gauge record, and the stages that take them to an even grid.
#pragma once

#include <chrono>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/record/columns.hh"
#include "spate/core/diagnostic.hh"

namespace spate::record {

struct Row {
  std::chrono::sys_seconds time;
  std::size_t line = 0;
  std::size_t index = 0;  ///< into each series of `Rows::values`
};

struct Rows {
  std::string path;
  std::vector<Row> rows;
  std::vector<std::vector<double>> values;  ///< the gauges, then the flow, in the file's units; NaN if missing
  bool dates_only = false;
  Warnings warnings;

  [[nodiscard]] std::string where(const Row& row) const { return path + ":" + std::to_string(row.line); }
  void warn(std::string_view code, std::string text) { warnings.add(code, path, std::move(text)); }
};

/// From the table's current row to its last.
Rows read_rows(const std::string& path, TableReader& table, const Columns& columns, const RecordOptions& options);

/// The seconds by which a zone such as EDT is ahead of UTC, and whether it is a summer time.
struct Zone {
  std::chrono::seconds ahead{};
  bool summer = false;
};
std::optional<Zone> parse_zone(std::string_view name);

/// Takes summer time out of rows that are in the file's order, if an hour repeats as it does when the clocks go back.
void undo_summer_time(Rows& rows, std::chrono::seconds step);

struct Grid {
  std::chrono::sys_seconds first;
  std::chrono::seconds step{};
  std::vector<std::vector<double>> values;  ///< as in `Rows`
  std::vector<bool> has_row;
};

/// Throws InputError if the times have no one step.
Grid make_grid(Rows& rows, std::size_t gauges);

}  // namespace spate::record
