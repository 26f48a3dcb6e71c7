// Which column of a table of ARR increments holds what.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "formats/patterns/formats.hh"

namespace spate::patterns {

struct ArrColumns {
  bool areal = false;
  std::size_t duration = 0, step = 0, region = 0;
  std::size_t kind = 0;                 ///< the band of AEP, or the area
  std::vector<std::size_t> increments;  ///< every column that may hold one, in order of time
};

/// Nothing unless the row is the header of such a table.
std::optional<ArrColumns> find_arr_columns(const table::Cells& header);

/// Throws InputError if the sheet's row, which is the header or one of units, names units that are not ARR's.
void check_arr_units(const Sheet& sheet, const ArrColumns& columns);

}  // namespace spate::patterns
