// Reads the dates and times of a table, however they are spelt. docs/data-files.md gives the rules.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "spate/formats/table.hh"

namespace spate {

/// Of dates like 01/02/03. One with a month's name, or with four digits of the year in front, needs none.
enum class DateOrder : std::uint8_t { dmy, mdy, ymd };

/// The order for "dmy", "mdy" or "ymd"; nothing for any other text.
std::optional<DateOrder> parse_date_order(std::string_view text);

/// The order of day and month is a property of the whole column, so the times are known only after its last row.
class DateColumn {
 public:
  /// `date` is the column of dates, and `clock` one with the time of day, if that stands apart. Without `order`, the
  /// dates themselves must settle it. The table must outlive this.
  DateColumn(TableReader& table, std::size_t date, std::optional<std::size_t> clock, std::optional<DateOrder> order);
  /// `order_name` is what messages call the option that gives `order`, in place of option_name("date_order").
  DateColumn(TableReader& table, std::size_t date, std::optional<std::size_t> clock, std::optional<DateOrder> order,
             std::string order_name);
  DateColumn(const DateColumn&) = delete;
  DateColumn& operator=(const DateColumn&) = delete;
  ~DateColumn();

  /// Takes the table's current row, or reports its problem to the table.
  void read();

  /// The time of each row: in UTC if they name a zone, or else as written. Throws InputError if the order is in doubt.
  [[nodiscard]] std::vector<std::chrono::sys_seconds> times() const;

  /// The time since the first row. The order may stay in doubt where it makes no difference, as within one day.
  [[nodiscard]] std::vector<std::chrono::seconds> elapsed() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace spate
