// Finds the times and the rain among the columns of a table.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "spate/core/diagnostic.hh"
#include "spate/formats/rain_file.hh"

namespace spate::rain {

struct Series {
  std::size_t column = 0;
  RainUnit unit;
};

/// Times come from a date, a time of day or both, or else from a number; or there are none.
struct Columns {
  std::optional<std::size_t> date, clock, number;
  double number_unit_h = 1;
  std::vector<Series> series;
  Warnings warnings;
};

/// Reads on to the first row of data, whose cells help to tell the columns apart.
Columns find_columns(TableReader& table, const RainOptions& options);

}  // namespace spate::rain
