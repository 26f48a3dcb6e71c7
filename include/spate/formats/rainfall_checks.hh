// What a table of design rainfall is checked for, whether it is in a file or in the case.
#pragma once

#include <cstddef>
#include <optional>

#include "spate/model/storm.hh"

namespace spate::rainfall {

/// Whether two rising durations or ARIs are so close that they are one in single precision.
inline bool are_one(double lower, double higher) { return higher < lower * (1 + 1e-5); }

struct Cell {
  std::size_t row = 0;
  std::size_t column = 0;
};

/// The first cell with less rain than that of the duration before.
inline std::optional<Cell> first_fall_with_duration(const TableDepth& table) {
  for (std::size_t i = 1; i < table.depth_mm.size(); ++i) {
    for (std::size_t j = 0; j < table.ari_years.size(); ++j) {
      if (table.depth_mm[i][j] < table.depth_mm[i - 1][j] * (1 - 1e-12)) return Cell{i, j};
    }
  }
  return std::nullopt;
}

}  // namespace spate::rainfall
