// The dates of a whole column, which together settle the order of day and month, and the century.
#pragma once

#include <chrono>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "formats/dates/stamp.hh"
#include "spate/formats/table.hh"

namespace spate::dates {

/// Gives years of two digits their century, in place. Rows that are in order of time stay in order, and none is in the
/// future. Other years are left as they are.
void give_centuries(std::span<int> years);

class Sequence {
 public:
  /// `order_name` is what messages call the option that gives `order`. The table must outlive this.
  Sequence(TableReader& table, std::optional<DateOrder> order, std::string order_name);

  /// A time of day in the table's current row; and a date, with the time from `clock` if that stands apart. Each gives
  /// nothing if there is a problem, which is reported to the table.
  [[nodiscard]] std::optional<Clock> read_clock(std::size_t column) const;
  [[nodiscard]] std::optional<Stamp> parse(std::size_t date, std::optional<std::size_t> clock) const;

  /// Takes the stamp of the current row, whose date is in the column `date`, or reports its problem to the table.
  void add(const Stamp& stamp, std::size_t date);

  /// Whether the times name a zone, and so are in UTC.
  [[nodiscard]] bool are_zoned() const { return zoned_.value_or(false); }

  /// As those of DateColumn.
  [[nodiscard]] std::vector<std::chrono::sys_seconds> times() const;
  [[nodiscard]] std::vector<std::chrono::seconds> elapsed() const;

 private:
  bool narrow(const Stamp& stamp, std::size_t date);
  [[nodiscard]] std::vector<DateOrder> plausible() const;
  template <class Reader>
  [[nodiscard]] auto agreed(const Reader& reader) const;

  TableReader* table_;
  std::vector<DateOrder> orders_;  ///< in which every row so far is a date
  std::string order_name_;
  std::string reason_ = order_name_;  ///< for which the others are out
  std::vector<Stamp> stamps_;
  std::optional<bool> zoned_;
  std::string first_open_, first_open_place_;  ///< the first date that depends on the order
};

}  // namespace spate::dates
