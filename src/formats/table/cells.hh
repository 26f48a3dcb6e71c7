// Cuts a line into cells.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace spate::table {

using Cells = std::vector<std::string>;

inline constexpr char kSpaces = ' ';      ///< the separator that stands for any run of spaces and tabs
inline constexpr char kOneColumn = '\n';  ///< the separator of a table that has none

/// Without white space at either end, no-break spaces included.
std::string_view trim(std::string_view text);

/// Replaces `cells`. False if the line ends inside quotes.
bool split(std::string_view line, char separator, Cells& cells);

/// The number of cells up to the last that is not empty.
std::size_t filled_width(const Cells& cells);

/// Whether the cell is a number, a date or a time.
bool is_value(std::string_view cell);

/// Whether it is a date, and could not be a number.
bool is_date(std::string_view cell);

/// An empty cell, a dash, a word such as NA, or a negative code such as -999.
bool marks_missing(std::string_view cell);

/// Whether a cell starts with words, other than those that mark a missing value.
bool starts_with_text(std::string_view cell);

/// "Total", "Mean:", "Std. dev." or "Sum 2004".
bool is_summary_label(std::string_view cell);

/// Whether a row could describe the columns below a header: with units, with RDB's formats, or as a rule of dashes.
bool is_units_row(const Cells& cells);

/// Whether a third or more of the filled cells start like numbers.
bool is_data(const Cells& cells);

/// Whether the cell is a column's format in an RDB file, such as 5s, 10d or 8n.
bool is_rdb_format(std::string_view cell);

/// The separator of a table that starts with these lines.
char find_separator(const std::vector<std::string_view>& lines);

}  // namespace spate::table
