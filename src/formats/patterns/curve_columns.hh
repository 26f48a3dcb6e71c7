// Which column of a table of mass curves holds what.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "spate/formats/table.hh"

namespace spate::patterns {

struct CurveColumns {
  std::size_t time = 0;
  double hours_per_unit = 0;  ///< 0 if the times have no unit
  std::vector<std::size_t> curves;
  std::vector<std::size_t> others;  ///< of text, of nothing, or of the rows' numbers
  std::vector<bool> in_depths;      ///< for every column: whether it names a unit of depth
};

/// Reads the header and any row of units, and leaves the table at its first row of numbers.
CurveColumns find_curve_columns(TableReader& table);

}  // namespace spate::patterns
