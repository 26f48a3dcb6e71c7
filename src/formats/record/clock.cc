// Changes of clock. A record does not say where it was kept, so a database of zones would not help.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "formats/dates/stamp.hh"
#include "formats/record/rows.hh"
#include "spate/records/quality.hh"

namespace spate::record {
namespace {

using std::chrono::days;
using std::chrono::hours;

struct NamedZone {
  std::string_view standard, summer;
  int ahead_h = 0;
};

constexpr std::array<NamedZone, 15> kZones{{{"utc", "bst", 0},
                                            {"gmt", "bst", 0},
                                            {"wet", "west", 0},
                                            {"cet", "cest", 1},
                                            {"eet", "eest", 2},
                                            {"gst", "gdt", 10},
                                            {"aest", "aedt", 10},
                                            {"nzst", "nzdt", 12},
                                            {"ast", "adt", -4},
                                            {"est", "edt", -5},
                                            {"cst", "cdt", -6},
                                            {"mst", "mdt", -7},
                                            {"pst", "pdt", -8},
                                            {"akst", "akdt", -9},
                                            {"hst", "hdt", -10}}};

/// The small hours of a Sunday in spring or autumn.
bool may_change_clock(sys_seconds time) {
  const auto day = std::chrono::floor<days>(time);
  const unsigned month{std::chrono::year_month_day(day).month()};
  return std::chrono::weekday(day) == std::chrono::Sunday && time - day <= hours(4) &&
         ((month >= 2 && month <= 4) || (month >= 9 && month <= 11));
}

/// The first row of the summer that ends before row `end`: the one after a skipped hour, or else the record's first,
/// or else the one after the gap that is likeliest to hide the skip.
std::optional<std::size_t> summer_start(const std::vector<Row>& rows, std::size_t end, seconds step) {
  constexpr days kShortest(100), kUsual(210), kLongest(250);  // of a summer time
  const auto age = [&](std::size_t i) { return rows[end].time - rows[i].time; };
  std::optional<std::size_t> gap;
  std::size_t i = end - 1;
  for (; i > 0 && age(i) <= kLongest; --i) {
    const seconds skipped = rows[i].time - rows[i - 1].time - step;
    if (skipped < hours(1) || age(i - 1) < kShortest) continue;
    if (skipped == hours(1) && may_change_clock(rows[i].time)) return i;
    if (!gap || age(i) <= kUsual) gap = i;
  }
  return age(i) <= kLongest ? std::optional<std::size_t>(0) : gap;
}

}  // namespace

std::optional<Zone> parse_zone(std::string_view name) {
  const std::string key = column_key(name);
  if (name.find_first_of("+-") == std::string_view::npos) {
    for (const NamedZone& zone : kZones) {
      if (key == zone.standard) return Zone{hours(zone.ahead_h), false};
      if (key == zone.summer) return Zone{hours(zone.ahead_h + 1), true};
    }
  }
  const auto clock = dates::parse_clock(fmt::format("00:00 {}", name));
  return clock && clock->zoned ? std::optional(Zone{seconds(-clock->seconds), false}) : std::nullopt;
}

std::optional<seconds> zone_in(std::string_view heading) {
  while (!heading.empty()) {
    const std::size_t end = std::min(heading.find_first_of(" ,_()[]"), heading.size());
    const std::string_view word = heading.substr(0, end);
    // "UTC +10" is one zone.
    std::string rest(heading.substr(0, heading.find_first_of(",)]")));
    std::erase(rest, ' ');
    const std::optional<Zone> zone = parse_zone(rest) ? parse_zone(rest) : parse_zone(word);
    if (zone && !word.empty()) return zone->ahead;
    heading.remove_prefix(std::min(end + 1, heading.size()));
  }
  return std::nullopt;
}

void undo_summer_time(Rows& rows) {
  const seconds step = rows.step;
  if (step > hours(1)) return;
  std::vector<Row>& all = rows.rows;
  std::size_t changes = 0, last = 0;
  std::string first;
  for (std::size_t i = 1; i < all.size(); ++i) {
    if (all[i].time - all[i - 1].time != step - hours(1) || !may_change_clock(all[i].time)) continue;
    if (changes > 0 && all[i].time - all[last].time < days(300)) continue;
    const std::optional<std::size_t> start = summer_start(all, i, step);
    if (!start) continue;
    for (std::size_t row = *start; row < i; ++row) all[row].time -= hours(1);
    if (changes++ == 0) first = fmt::format("{} on line {}", time_text(all[i].time), all[i].line);
    last = i;
  }
  if (changes > 0) {
    rows.warn("summer-time",
              fmt::format("the clock goes back an hour at {} ({} in all), so summer times are moved to standard time",
                          first, changes == 1 ? "once" : fmt::format("{} times", changes)));
  }
}

}  // namespace spate::record
