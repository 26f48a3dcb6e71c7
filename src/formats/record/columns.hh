// Which column of a gauge record holds what.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "spate/formats/record_file.hh"

namespace spate::record {

struct Series {
  std::size_t column = 0;
  std::string name;
  std::optional<RainUnit> depth;  ///< for rain, and for flow as a depth
  double m3s = 1;                 ///< in one unit of any other flow
  bool unit_is_guessed = false;
};

struct Columns {
  std::optional<std::size_t> date, clock, zone, station;
  std::vector<std::size_t> calendar;  ///< in place of a date: year, month, day, and perhaps hour and minute
  std::vector<Series> rain;
  std::optional<Series> flow;
};

/// Leaves the table on its first row of data. Throws InputError.
Columns find_columns(TableReader& table, const RecordOptions& options);

}  // namespace spate::record
