// Finds a table's separator, header and decimal mark from its first lines.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

#include "formats/table/rows.hh"

namespace spate::table {

struct Layout {
  char separator = kOneColumn;
  Row header;                  ///< with no cells if there is none; every row after it is data
  std::size_t width = 0;       ///< of the header, or else of most rows
  std::size_t key_column = 0;  ///< the first that mostly has numbers, dates or times
  bool has_rows = false;
  char decimal_mark = 0;       ///< what the mark in 1,234 or 1.234 must be for it to be read; 0 if neither can be
  bool mark_is_named = false;  ///< by the file, so that the other mark sets off thousands
  bool is_rdb = false;         ///< the USGS's format, whose rows often end in empty cells
};

Layout find_layout(Rows& file, const std::string& path, std::span<const std::string_view> known_columns);

/// Whether the cell is one of these column names.
bool is_named(std::string_view cell, std::span<const std::string_view> names);

}  // namespace spate::table
