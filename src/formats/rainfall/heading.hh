// Finds the header of a rainfall table, and reads it together with the titles above it.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "formats/rainfall/labels.hh"
#include "formats/table/rows.hh"

namespace spate::rainfall {

enum class Source { plain, bureau, atlas14 };

struct Column {
  std::size_t index = 0;
  std::string label;
  double ari_years = 0;
};

struct Heading {
  Source source = Source::plain;
  char separator = ',';
  DecimalMark decimal;
  std::size_t line = 0;  ///< the last above the rain
  std::size_t width = 0;
  RainUnit unit;
  std::size_t duration_column = 0;
  std::optional<double> duration_minutes;     ///< the unit of bare numbers in that column
  std::optional<std::size_t> minutes_column;  ///< repeats the duration, in minutes
  std::vector<std::size_t> text_columns;      ///< remarks, or empty; a number there is out of its place
  std::vector<Column> columns;                ///< from frequent to rare
};

/// Throws InputError, which names the kind of file if it is a known wrong one.
Heading read_heading(table::Rows& file, const std::string& path);

/// Puts together again the labels that spaces, as the separator, have cut up: "1 hour", "1 in 200", "Duration (h)".
void join_labels(table::Row& row, char separator);

}  // namespace spate::rainfall
