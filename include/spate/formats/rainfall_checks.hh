// What a table of design rainfall is checked for, whether it is in a file or in the case.
#pragma once

#include <cstddef>
#include <optional>

#include "spate/model/storm.hh"

namespace spate::rainfall {

/// Durations or ARIs that differ by less than this share are one in single precision.
inline constexpr double kLeastGap = 1e-5;

/// Whether two durations or ARIs, given in rising order, are too close to be told apart.
inline bool are_one(double lower, double higher) { return higher < lower * (1 + kLeastGap); }

/// A place in `TableDepth::depth_mm`: the row is that of a duration, and the column that of an ARI.
struct Cell {
  std::size_t row = 0;
  std::size_t column = 0;
};

/// The first cell with less rain than the same ARI has at the duration before; nothing if depth never falls.
inline std::optional<Cell> first_fall_with_duration(const TableDepth& table) {
  constexpr double kRounding = 1e-12;  // depths that come from intensities are products
  for (std::size_t i = 1; i < table.depth_mm.size(); ++i) {
    for (std::size_t j = 0; j < table.ari_years.size(); ++j) {
      if (table.depth_mm[i][j] < table.depth_mm[i - 1][j] * (1 - kRounding)) return Cell{i, j};
    }
  }
  return std::nullopt;
}

}  // namespace spate::rainfall
