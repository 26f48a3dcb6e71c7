// Which column of a table of peaks holds what.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "spate/core/diagnostic.hh"
#include "spate/formats/peak_file.hh"

namespace spate::peaks {

struct Columns {
  std::size_t peak = 0;
  std::optional<std::size_t> year, date, station, codes;
  bool year_is_guessed = false;  ///< from its first value, since its heading does not say
  bool usgs = false;
  std::string unit;
  Warnings warnings;
};

/// Leaves the table on its first row of data. Throws InputError.
Columns find_columns(TableReader& table, const PeakOptions& options);

/// Whether the current row is one of units, or of the widths and types that follow the header in RDB: 5s, 15s, 10d.
bool describes_columns(const TableReader& table);

/// The unit that ends a heading such as "peak_cfs" or "Flow (m³/s)", as `PeakFile` spells it; or else empty.
std::string flow_unit(std::string_view heading);

/// From 1990, or from 1990/91 or 1990-1991, which give 1991.
std::optional<int> parse_year(std::string_view cell);

constexpr bool is_recent(int year) { return year >= 1500 && year <= 2200; }

}  // namespace spate::peaks
