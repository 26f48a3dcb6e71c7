// What a TableReader holds, which a DataTable sees too.
#pragma once

#include <algorithm>
#include <functional>

#include "formats/table/layout.hh"
#include "spate/formats/table.hh"

namespace spate {

struct TableReader::State {
  State(table::Rows file, std::span<const std::string_view> known_columns)
      : path(file.path()),
        rows(std::move(file)),
        layout(find_layout(rows, path, known_columns)),
        row{layout.header.line} {}

  /// Spreadsheets pad rows with empty cells, so only filled ones count as too many.
  [[nodiscard]] std::size_t row_width() const {
    return std::max(table::filled_width(row.cells), std::min(row.cells.size(), layout.width));
  }

  /// Editors strip the tabs before an RDB row's empty last cells. A short row with no line end was cut off instead.
  void restore_empty_cells() {
    if (layout.is_rdb && row.cells.size() < layout.width && row.line != rows.file().unended_line()) {
      row.cells.resize(layout.width);
    }
  }

  std::string path;
  table::Rows rows;
  table::Layout layout;
  table::Row row;
  std::size_t row_count = 0;
  std::vector<Diagnostic> problems;
  std::function<bool(table::Row&)> passes_over;  ///< sees each row before its width is judged
};

}  // namespace spate
