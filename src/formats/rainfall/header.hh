// Finds a rainfall table's header. Unlike a DataTable's, it may be all numbers, and one of several in its file.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "formats/rainfall/sources.hh"
#include "formats/table/rows.hh"

namespace spate::rainfall {

struct Header {
  std::string path;
  table::Layout layout;
  const Source* source = &kPlain;
  table::Row row;
  table::Row units;                ///< the row below it, if that is one of units
  std::vector<Label> labels;       ///< each heading, with its cell in the row of units
  std::size_t corner = 0;          ///< the first column that labels the rows
  std::vector<table::Row> rows;    ///< the table's first rows of numbers; one or more
  std::vector<table::Line> notes;  ///< titles, comments, and notes among or under those rows
  std::string titles;              ///< the wording of the notes above the header

  /// Of a heading, or of its unit if that has a row of its own.
  [[nodiscard]] std::string place(std::size_t column, bool of_unit = false) const;
};

/// Throws InputError, which names the kind of file if it is a known wrong one.
Header find_header(table::Rows& file, const std::string& path);

/// Puts together again the labels that spaces, as the separator, have cut up: "1 hour", "1 in 200", "Duration (h)".
void join_labels(table::Row& row, char separator);

/// Empty past the row's end.
std::string_view cell_at(const table::Row& row, std::size_t column);

std::string wording_of(const table::Row& row);

bool has_digit(std::string_view text);

/// Whether a cell is a heading for a column of durations or of rarities.
bool names_key(const std::string& cell);

}  // namespace spate::rainfall
