// Finds the columns that give a row's date and time, and reads them.
#pragma once

#include <optional>
#include <string>

#include "formats/dates/sequence.hh"
#include "formats/table/data_table.hh"

namespace spate::table {

/// A date may stand in one column or in three, and a time of day in the date's column, in its own, or in two.
struct TimeColumns {
  std::optional<std::size_t> date, year, month, day, clock, hour, minute;

  [[nodiscard]] bool has_date() const { return date || (year && month && day); }
};

/// Takes them, with other dates and with parts that only repeat the date. Without a date it takes only a `clock`, such
/// as 13:00 or 25:00, and a `year`.
TimeColumns take_time_columns(DataTable& table);

/// 10 for "Oct" or "October"; nothing for any text that is not a month's name.
std::optional<int> month_named(std::string_view cell);

/// The dates of a table that has them.
class Dates : public dates::Sequence {
 public:
  Dates(DataTable& table, const TimeColumns& columns, std::optional<DateOrder> order,
        std::string order_name = option_name("date_order"));

  /// Takes the table's current row, or reports its problem to the table.
  void read();

  /// Whether any row so far has a time of day.
  [[nodiscard]] bool have_clock() const { return have_clock_; }

 private:
  std::optional<int> whole(std::size_t column, int most, std::string_view what);
  std::optional<dates::Stamp> read_parts();
  bool read_hour(dates::Stamp& stamp);

  DataTable* table_;
  TimeColumns columns_;
  bool hours_with_minutes_ = false;  ///< as in 0, 15, 30, 45, 100, 115
  bool have_clock_ = false;
};

}  // namespace spate::table
