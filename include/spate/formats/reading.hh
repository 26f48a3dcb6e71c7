// Which rows of a table a user asks for, and what a reader says that it has read.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "spate/core/diagnostic.hh"

namespace spate {

/// Picks rows out of a table that holds several stations or quantities.
struct RowChoice {
  std::optional<std::string> station;
  std::vector<std::string> where;  ///< each as COLUMN=VALUE; a row must meet all

  /// What messages call the two.
  std::string station_name = option_name("station");
  std::string where_name = option_name("where");
};

struct RowsLeftOut {
  std::string reason;
  std::size_t rows = 0;
  std::size_t first_line = 0;
};

/// How one series of numbers was taken from a file.
struct Reading {
  std::string file;
  std::string column;
  std::string unit;         ///< empty if it is not known, or the numbers need none
  std::string unit_source;  ///< such as "the heading" or "line 3"; empty if the unit is a default
  bool running_total = false;
  std::size_t rows_used = 0;
  std::vector<RowsLeftOut> left_out;

  /// Adds to the rows that are left out for this reason. It leaves `rows_used` as it is.
  void leave_out(std::string_view reason, std::size_t line, std::size_t rows = 1);

  /// One sentence with all of it.
  [[nodiscard]] std::string text() const;
};

}  // namespace spate
