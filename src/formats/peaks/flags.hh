// The columns of a table that qualify its peaks: an agency's codes, or any flag or remark such as "historic".
#pragma once

#include <string>
#include <vector>

#include "formats/table/data_table.hh"
#include "spate/formats/peak_file.hh"

namespace spate::peaks {

class Flags {
 public:
  /// Takes the columns that describe a peak, as "historic" or "snowmelt" does, so that they label no series.
  Flags(table::DataTable& table, const PeakOptions& options);

  /// Those of the table's current row, whose peak is in the column `peak`.
  [[nodiscard]] std::vector<std::string> codes(std::size_t peak) const;

  /// Whether the table has a column for an agency's codes, filled or not.
  [[nodiscard]] bool has_codes() const;

 private:
  const table::DataTable* table_;
  table::Places columns_;
};

}  // namespace spate::peaks
