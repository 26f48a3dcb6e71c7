// Numbers as people write them: 12.5, 12,5, 1.25E+01, 1,234.5, 1 234,5.
#pragma once

#include <optional>
#include <span>
#include <string_view>

namespace spate::table {

struct Number {
  double value = 0;        ///< taking `mark` as the decimal mark
  char mark = 0;           ///< '.' or ','; 0 for a whole number
  bool ambiguous = false;  ///< as in 1,234 and 1.234, the mark could as well set off thousands
};

/// Nothing unless the whole cell is one finite number.
std::optional<Number> parse_number(std::string_view cell);

/// True of numbers, and also of dates and of numbers with a slip in them.
bool starts_like_number(std::string_view cell);

/// Whether rain in steps is more likely a running total: it rises and never falls, over four steps or more.
bool looks_cumulative(std::span<const double> depths);

}  // namespace spate::table
