#include "formats/dates/sequence.hh"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "spate/core/error.hh"

namespace spate {
namespace dates {
namespace {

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
  const auto year_field = [&](const Stamp& stamp) { return stamp.settled || order == DateOrder::ymd ? 0 : 2; };
  std::vector<int> years;
  years.reserve(stamps.size());
  for (const Stamp& stamp : stamps) years.push_back(stamp.fields.at(year_field(stamp)));
  give_centuries(years);
  std::vector<sys_seconds> times;
  times.reserve(stamps.size());
  for (Stamp stamp : stamps) {
    stamp.fields.at(year_field(stamp)) = static_cast<std::int16_t>(years[times.size()]);
    times.push_back(resolve(stamp, order).value_or(sys_seconds()));
  }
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

void give_centuries(std::span<int> years) {
  if (std::ranges::all_of(years, [](int year) { return year >= 100; })) return;
  const auto today = std::chrono::floor<std::chrono::days>(std::chrono::system_clock::now());
  const int latest = int{std::chrono::year_month_day(today).year()} + 1;  // a water year may be ahead of the calendar
  // In order of time, no two rows are half a century apart, and the rows go one way.
  std::vector<int> counted(years.begin(), years.end());
  for (std::size_t i = 1; i < years.size(); ++i)
    counted[i] = counted[i - 1] + ((years[i] - years[i - 1]) % 100 + 150) % 100 - 50;
  const bool in_order = std::ranges::max(years) < 100 &&
                        (std::ranges::is_sorted(counted) || std::ranges::is_sorted(counted, std::greater()));
  const int last = std::ranges::max(counted);
  for (std::size_t i = 0; i < years.size(); ++i) {
    if (years[i] < 100)
      years[i] = in_order ? latest - (latest - last) % 100 - (last - counted[i]) : latest - (latest - years[i]) % 100;
  }
}

Sequence::Sequence(TableReader& table, std::optional<DateOrder> order, std::string order_name)
    : table_(&table),
      orders_(order ? std::vector{*order} : std::vector(kOrders.begin(), kOrders.end())),
      order_name_(std::move(order_name)) {}

std::optional<Clock> Sequence::read_clock(std::size_t column) const {
  if (const auto clock = parse_clock(table_->cell(column))) return clock;
  if (const auto past_midnight = parse_elapsed(table_->cell(column))) return Clock{*past_midnight};
  table_->report(fault::kBadValue, table_->where(column),
                 fmt::format("found \"{:.40}\"; it needs a time of day, such as 13:00", table_->cell(column)));
  return std::nullopt;
}

std::optional<Stamp> Sequence::parse(std::size_t date, std::optional<std::size_t> clock) const {
  std::optional<Stamp> stamp = parse_stamp(table_->cell(date));
  if (!stamp) {
    table_->report(fault::kBadValue, table_->where(date),
                   fmt::format("found \"{:.40}\"; it needs a date, such as 2024-01-31 13:00", table_->cell(date)));
  } else if (clock) {
    stamp->clock = read_clock(*clock);
    if (!stamp->clock) return std::nullopt;
  }
  return stamp;
}

void Sequence::add(const Stamp& stamp, std::size_t date) {
  if (!narrow(stamp, date)) return;
  const bool zoned = stamp.clock && stamp.clock->zoned;
  if (zoned_.value_or(zoned) != zoned) {
    table_->report(fault::kConflict, table_->where(date),
                   fmt::format("this time names {} zone, unlike the first; give a zone in all rows or in none",
                               zoned ? "a" : "no"));
    return;
  }
  zoned_ = zoned;
  if (!stamp.settled && first_open_.empty()) {
    first_open_ = table_->cell(date);
    first_open_place_ = table_->where(date);
  }
  stamps_.push_back(stamp);
}

/// Drops the orders in which this is no date. False, with the problem reported, if that would leave none.
bool Sequence::narrow(const Stamp& stamp, std::size_t date) {
  const auto fits = [&](DateOrder order) { return resolve(stamp, order).has_value(); };
  if (std::ranges::any_of(orders_, fits)) {
    if (!stamp.settled && std::erase_if(orders_, [&](DateOrder order) { return !fits(order); }) > 0) {
      reason_ = fmt::format("\"{:.40}\" on line {}", table_->cell(date), table_->line());
    }
    return true;
  }
  if (std::ranges::any_of(kOrders, fits)) {
    table_->report(fault::kConflict, table_->where(date),
                   fmt::format("found \"{:.40}\", which is not {} as {} calls for; write all dates in one order",
                               table_->cell(date), order_in_words(orders_.front()), reason_));
  } else {
    table_->report(fault::kBadValue, table_->where(date),
                   fmt::format("found \"{:.40}\"; the calendar has no such day", table_->cell(date)));
  }
  return false;
}

/// The orders that the column as a whole leaves open.
std::vector<DateOrder> Sequence::plausible() const {
  if (orders_.size() == 1 || first_open_.empty()) return {orders_.front()};
  std::vector<DateOrder> continuous = orders_;
  std::erase_if(continuous, [&](DateOrder order) { return !runs_over_midnight(stamps_, order); });
  if (!continuous.empty()) return continuous;
  const bool day_first = orders_.front() == DateOrder::dmy && std::ranges::all_of(stamps_, &Stamp::dotted);
  return day_first ? std::vector{DateOrder::dmy} : orders_;
}

/// `reader(order)`, which must be the same in all plausible orders.
template <class Reader>
auto Sequence::agreed(const Reader& reader) const {
  const std::vector<DateOrder> open = plausible();
  auto values = reader(open.front());
  if (std::all_of(open.begin() + 1, open.end(), [&](DateOrder order) { return reader(order) == values; }))
    return values;
  std::vector<std::string> choices;
  choices.reserve(open.size());
  for (const DateOrder order : open)
    choices.push_back(fmt::format("{} {} for {}", order_name_, option_of(order), order_in_words(order)));
  throw InputError(fault::kAmbiguous, first_open_place_,
                   fmt::format("\"{:.40}\" is ambiguous, and no other date of the column settles the order; give {}",
                               first_open_, fmt::join(choices, ", or ")));
}

std::vector<sys_seconds> Sequence::times() const {
  return agreed([&](DateOrder order) { return resolve_all(stamps_, order); });
}

std::vector<seconds> Sequence::elapsed() const {
  return agreed([&](DateOrder order) { return since_first(resolve_all(stamps_, order)); });
}

}  // namespace dates

std::optional<DateOrder> parse_date_order(std::string_view text) {
  for (const DateOrder order : dates::kOrders) {
    if (dates::option_of(order) == text) return order;
  }
  return std::nullopt;
}

}  // namespace spate
