#include "spate/formats/date_column.hh"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <string>

#include "formats/dates/stamp.hh"
#include "spate/core/error.hh"

namespace spate {
namespace {

using dates::Stamp;
using std::chrono::seconds;
using std::chrono::sys_seconds;

constexpr std::array kOrders{DateOrder::dmy, DateOrder::mdy, DateOrder::ymd};

std::string_view order_in_words(DateOrder order) {
  return std::array{"day/month/year", "month/day/year", "year/month/day"}.at(static_cast<std::size_t>(order));
}

std::string_view option_of(DateOrder order) {
  return std::array{"dmy", "mdy", "ymd"}.at(static_cast<std::size_t>(order));
}

std::vector<sys_seconds> resolve_all(const std::vector<Stamp>& stamps, DateOrder order) {
  std::vector<sys_seconds> times;
  times.reserve(stamps.size());
  for (const Stamp& stamp : stamps) times.push_back(resolve(stamp, order).value_or(sys_seconds()));
  return times;
}

std::vector<seconds> since_first(const std::vector<sys_seconds>& times) {
  std::vector<seconds> elapsed;
  elapsed.reserve(times.size());
  for (const sys_seconds time : times) elapsed.push_back(time - times.front());
  return elapsed;
}

/// Whether a change of date comes less than a day after the row before. Swapping day and month makes it a month.
bool runs_over_midnight(const std::vector<Stamp>& stamps, DateOrder order) {
  return std::ranges::adjacent_find(stamps, [&](const Stamp& before, const Stamp& after) {
           if (before.fields == after.fields) return false;
           const seconds gap =
               resolve(after, order).value_or(sys_seconds()) - resolve(before, order).value_or(sys_seconds());
           return gap > seconds(0) && gap < std::chrono::days(1);
         }) != stamps.end();
}

}  // namespace

struct DateColumn::State {
  [[nodiscard]] std::optional<Stamp> parse() const {
    std::optional<Stamp> stamp = dates::parse_stamp(table->cell(date));
    if (!stamp) {
      table->report(fault::kBadValue, table->where(date),
                    fmt::format("found \"{:.40}\"; it needs a date, such as 2024-01-31 13:00", table->cell(date)));
    } else if (clock) {
      stamp->clock = dates::parse_clock(table->cell(*clock));
      if (stamp->clock) return stamp;
      table->report(fault::kBadValue, table->where(*clock),
                    fmt::format("found \"{:.40}\"; it needs a time of day, such as 13:00", table->cell(*clock)));
      return std::nullopt;
    }
    return stamp;
  }

  /// Drops the orders in which this is no date. False, with the problem reported, if that would leave none.
  bool narrow(const Stamp& stamp) {
    const auto fits = [&](DateOrder order) { return resolve(stamp, order).has_value(); };
    if (std::ranges::any_of(orders, fits)) {
      if (std::erase_if(orders, [&](DateOrder order) { return !fits(order); }) > 0) {
        reason = fmt::format("\"{:.40}\" on line {}", table->cell(date), table->line());
      }
      return true;
    }
    if (std::ranges::any_of(kOrders, fits)) {
      table->report(fault::kConflict, table->where(date),
                    fmt::format("found \"{:.40}\", which is not {} as {} calls for; write all dates in one order",
                                table->cell(date), order_in_words(orders.front()), reason));
    } else {
      table->report(fault::kBadValue, table->where(date),
                    fmt::format("found \"{:.40}\"; the calendar has no such day", table->cell(date)));
    }
    return false;
  }

  /// The orders that the column as a whole leaves open.
  [[nodiscard]] std::vector<DateOrder> plausible() const {
    if (orders.size() == 1 || first_open.empty()) return {orders.front()};
    std::vector<DateOrder> continuous = orders;
    std::erase_if(continuous, [&](DateOrder order) { return !runs_over_midnight(stamps, order); });
    if (!continuous.empty()) return continuous;
    const bool day_first = orders.front() == DateOrder::dmy && std::ranges::all_of(stamps, &Stamp::dotted);
    return day_first ? std::vector{DateOrder::dmy} : orders;
  }

  /// `reading(order)`, which must be the same in all plausible orders.
  template <class Reading>
  [[nodiscard]] auto agreed(const Reading& reading) const {
    const std::vector<DateOrder> open = plausible();
    auto values = reading(open.front());
    if (std::all_of(open.begin() + 1, open.end(), [&](DateOrder order) { return reading(order) == values; }))
      return values;
    std::vector<std::string> choices;
    choices.reserve(open.size());
    for (const DateOrder order : open)
      choices.push_back(fmt::format("{} {} for {}", order_name, option_of(order), order_in_words(order)));
    throw InputError(fault::kAmbiguous, first_open_where,
                     fmt::format("\"{:.40}\" is ambiguous, and no other date of the column settles the order; give {}",
                                 first_open, fmt::join(choices, ", or ")));
  }

  TableReader* table;
  std::size_t date;
  std::optional<std::size_t> clock;
  std::vector<DateOrder> orders;  ///< in which every row so far is a date
  std::string order_name;
  std::string reason = order_name;  ///< for which the others are out
  std::vector<Stamp> stamps;
  std::optional<bool> zoned;
  std::string first_open, first_open_where;  ///< the first date that depends on the order
};

std::optional<DateOrder> parse_date_order(std::string_view text) {
  for (const DateOrder order : kOrders) {
    if (option_of(order) == text) return order;
  }
  return std::nullopt;
}

DateColumn::DateColumn(TableReader& table, std::size_t date, std::optional<std::size_t> clock,
                       std::optional<DateOrder> order)
    : DateColumn(table, date, clock, order, option_name("date_order")) {}

DateColumn::DateColumn(TableReader& table, std::size_t date, std::optional<std::size_t> clock,
                       std::optional<DateOrder> order, std::string order_name)
    : state_(std::make_unique<State>(State{&table, date, clock,
                                           order ? std::vector{*order} : std::vector(kOrders.begin(), kOrders.end()),
                                           std::move(order_name)})) {}

DateColumn::~DateColumn() = default;

void DateColumn::read() {
  State& s = *state_;
  const std::optional<Stamp> stamp = s.parse();
  if (!stamp || !s.narrow(*stamp)) return;
  const bool zoned = stamp->clock && stamp->clock->zoned;
  if (s.zoned.value_or(zoned) != zoned) {
    s.table->report(fault::kConflict, s.table->where(s.clock.value_or(s.date)),
                    fmt::format("this time names {} zone, unlike the first; give a zone in all rows or in none",
                                zoned ? "a" : "no"));
    return;
  }
  s.zoned = zoned;
  if (!stamp->settled && s.first_open.empty()) {
    s.first_open = s.table->cell(s.date);
    s.first_open_where = s.table->where(s.date);
  }
  s.stamps.push_back(*stamp);
}

std::vector<sys_seconds> DateColumn::times() const {
  return state_->agreed([&](DateOrder order) { return resolve_all(state_->stamps, order); });
}

std::vector<seconds> DateColumn::elapsed() const {
  return state_->agreed([&](DateOrder order) { return since_first(resolve_all(state_->stamps, order)); });
}

}  // namespace spate
