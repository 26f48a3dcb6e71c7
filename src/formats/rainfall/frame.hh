// Where a rainfall table stands among the rows and columns of its file.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "formats/table/rows.hh"

namespace spate::rainfall {

/// Indices, from 0.
struct Frame {
  std::size_t first_row = 0;  ///< of the rain; the header is above it, if anything is
  std::size_t duration_column = 0;
  bool has_units_row = false;  ///< between the header and the rain
};

/// Nothing if there are no rows of rain.
std::optional<Frame> find_frame(const std::vector<table::Row>& rows);

/// Whether a row has a duration in `column`, and numbers after it.
bool starts_table(const table::Row& row, std::size_t column);

/// The minutes in the unit that a column's name gives its durations.
std::optional<double> duration_unit(std::string_view name);

/// Empty past the row's end.
std::string_view cell_at(const table::Row& row, std::size_t column);

bool has_digit(std::string_view text);

}  // namespace spate::rainfall
