// Numbers as people write them: 12.5, 12,5, 1.25E+01, 1,234.5, 1 234,5.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>

namespace spate::table {

struct Number {
  double value = 0;        ///< taking `mark` as the decimal mark
  char mark = 0;           ///< '.' or ','; 0 for a whole number
  bool ambiguous = false;  ///< as in 1,234 and 1.234, the mark could as well set off thousands
};

inline bool is_figure(char c) { return c >= '0' && c <= '9'; }

/// Nothing unless the whole cell is one finite number.
std::optional<Number> parse_number(std::string_view cell);

/// True of numbers, and also of dates and of numbers with a slip in them.
bool starts_like_number(std::string_view cell);

/// Whether a value is all nines, from 99 up, as 999.9 and 99999.999 are. Such a one is often a code for a missing
/// value.
bool is_nines(double value);

/// Fewer values may add up to the next by chance, as 10, 20 and 30 do to 60.
inline constexpr std::size_t kFewestSummed = 4;

/// Whether the last of the values is the sum of the others, as a total without a label is.
bool ends_in_total(std::span<const double> values);

}  // namespace spate::table
