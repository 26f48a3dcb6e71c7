// The year of record to which each peak belongs.
#pragma once

#include <optional>
#include <vector>

#include "formats/peaks/record.hh"
#include "formats/table/data_table.hh"

namespace spate::peaks {

/// Reads a table's years, or else its dates.
class Years {
 public:
  /// Takes the columns that are named as years, and those of dates and times.
  Years(table::DataTable& table, const PeakOptions& options);

  /// Without either, takes a first column that starts with a year.
  void guess(Warnings& warnings);

  /// The column that dates a row.
  [[nodiscard]] std::optional<std::size_t> column() const { return year_ ? year_ : date_; }

  /// Dates `row`, which will have this place among the record's, or reports its problem to the table.
  void read(Row& row, std::size_t place);

  /// After the last row: settles the order of day and month, and the century.
  void finish(Record& record) const;

 private:
  void read_year(Row& row);
  int read_month(std::size_t column);

  table::DataTable* table_;
  std::optional<std::size_t> year_, month_, date_;
  bool is_water_year_ = false;
  bool is_guessed_ = false;
  std::optional<Diagnostic> unread_month_;
  std::optional<DateColumn> dates_;
  std::vector<std::size_t> dated_;  ///< the places of the rows that `dates_` has read
};

/// The day of a date that can be read in only one way.
std::optional<std::chrono::sys_days> plain_day(std::string_view text);

/// Turns each row's date into its year of record. Throws InputError if two peaks that are used share one, unless they
/// have their days and are not for a fit.
void settle_years(Record& record, const PeakOptions& options);

}  // namespace spate::peaks
