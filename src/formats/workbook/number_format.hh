// A sheet keeps dates, times and percentages as plain numbers. Only a cell's format tells them apart.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace spate::workbook {

struct NumberFormat {
  enum class Kind { number, percentage, date, date_and_time, time, elapsed };

  Kind kind = Kind::number;
  std::size_t least_digits = 0;  ///< of a format like 0000, which shows a station or a time of day with its zeros
  std::string before, after;     ///< words shown beside a number, as by 0" min"
};

/// From what day a workbook counts.
enum class Calendar {
  excel_1900,  ///< 1 is 1 January 1900, and 60 a 29 February that never was
  true_1900,   ///< 0 is 30 December 1899, which gives the same days from March 1900
  from_1904,   ///< 0 is 1 January 1904
};

/// One of those that ECMA-376, part 1, 18.8.30 numbers, and that a workbook therefore need not spell.
NumberFormat built_in_format(std::size_t id);

/// From a code such as dd/mm/yyyy, [h]:mm or 0.0%.
NumberFormat parse_format(std::string_view code);

/// A number with all its digits, in a form that no table reader can find ambiguous; or ISO text to the second.
std::string value_text(double value, const NumberFormat& format, Calendar calendar, char decimal_mark);

/// The same for a cell that holds its date as ISO text, as in a strict workbook.
std::string iso_value_text(std::string_view iso, const NumberFormat& format);

}  // namespace spate::workbook
