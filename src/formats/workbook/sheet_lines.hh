#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace spate::workbook {

/// Lays a sheet's cells out as lines of text. Rows and columns count from 1, and must rise.
class SheetLines {
 public:
  void start_row(std::size_t row);
  void add_number(std::size_t column, std::string_view text);
  void add_text(std::size_t column, std::string_view text);
  void end_row();

  /// Whether the texts above this column have the words, such as a unit.
  [[nodiscard]] bool heading_has(std::size_t column, std::string_view words) const;

  /// The '.' or ',' that the sheet has named in a line like "# decimal = comma"; 0 if it has named none.
  [[nodiscard]] char named_decimal_mark() const { return named_decimal_mark_; }

  /// The last column that has been filled in any row.
  [[nodiscard]] std::size_t width() const { return width_; }
  [[nodiscard]] std::size_t row_bytes() const { return line_.size(); }

  /// Gives the lines that have ended since the last call.
  std::string take();

 private:
  void move_to(std::size_t column);

  std::string lines_, line_;
  std::size_t ended_rows_ = 0;
  std::size_t column_ = 1;
  std::size_t width_ = 0;
  std::vector<std::string> headings_;  ///< the first words in each column
  char named_decimal_mark_ = 0;
};

}  // namespace spate::workbook
