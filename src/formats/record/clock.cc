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

constexpr days kLongestSummer(250);

/// The small hours of a Sunday in spring or autumn.
bool may_change_clock(sys_seconds time) {
  const auto day = std::chrono::floor<days>(time);
  const unsigned month{std::chrono::year_month_day(day).month()};
  return std::chrono::weekday(day) == std::chrono::Sunday && time - day <= hours(4) &&
         ((month >= 2 && month <= 4) || (month >= 9 && month <= 11));
}

bool follows_skipped_hour(const std::vector<Row>& rows, std::size_t i, seconds step) {
  return rows[i].time - rows[i - 1].time == step + hours(1) && may_change_clock(rows[i].time);
}

/// The first row of the summer that ends before row `end`: the one after a skipped hour, or else the record's first,
/// or else the one after the gap that is likeliest to hide the skip.
std::optional<std::size_t> summer_start(const std::vector<Row>& rows, std::size_t end, seconds step) {
  constexpr days kShortest(100), kUsual(210);  // of a summer time
  const auto age = [&](std::size_t i) { return rows[end].time - rows[i].time; };
  std::optional<std::size_t> gap;
  std::size_t i = end - 1;
  for (; i > 0 && age(i) <= kLongestSummer; --i) {
    const seconds skipped = rows[i].time - rows[i - 1].time - step;
    if (skipped < hours(1) || age(i - 1) < kShortest) continue;
    if (follows_skipped_hour(rows, i, step)) return i;
    if (!gap || age(i) <= kUsual) gap = i;
  }
  return age(i) <= kLongestSummer ? std::optional<std::size_t>(0) : gap;
}

/// As in "Date Time, GMT-05:00". In a note it takes capitals, since "wet" and "west" are also words.
std::optional<Zone> zone_in(std::string_view text, table::TextKind kind) {
  while (!text.empty()) {
    const std::size_t end = std::min(text.find_first_of(" ,;_()[]"), text.size());
    const std::string_view word = text.substr(0, end);
    // "UTC +10" is one zone.
    std::string rest(text.substr(0, text.find_first_of(",)]")));
    std::erase(rest, ' ');
    const std::optional<Zone> zone = parse_zone(rest) ? parse_zone(rest) : parse_zone(word);
    const bool may_be_zone =
        kind == table::TextKind::heading || std::ranges::none_of(word, [](char c) { return c >= 'a' && c <= 'z'; });
    if (zone && !word.empty() && may_be_zone) return zone;
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return std::nullopt;
}

}  // namespace

std::optional<Zone> parse_zone(std::string_view name) {
  const std::string key = column_key(name);
  if (name.find_first_of("+-") == std::string_view::npos) {
    for (const NamedZone& zone : kZones) {
      if (key == zone.standard) return Zone{.ahead = hours(zone.ahead_h), .fixed = key == "utc"};
      if (key == zone.summer) return Zone{hours(zone.ahead_h + 1), true};
    }
  }
  const auto clock = dates::parse_clock(fmt::format("00:00 {}", name));
  return clock && clock->zoned ? std::optional(Zone{.ahead = seconds(-clock->seconds), .fixed = true}) : std::nullopt;
}

std::optional<Zone> zone_named_in(const table::DataTable& table, const table::TimeColumns& times) {
  for (const auto& column : {times.date, times.clock, times.hour}) {
    if (!column) continue;
    for (const table::Statement& said : table[*column].statements) {
      if (const auto zone = zone_in(said.heading.text, table::TextKind::heading)) return zone;
      // As in "TimeUTC".
      const auto zone = said.heading.words.empty() ? std::nullopt : parse_zone(said.heading.words.back().text);
      if (zone) return zone;
    }
    if (const auto& legend = table[*column].legend; legend && legend->heading.has_word("ut utc"))
      return Zone{.fixed = true};
  }
  for (const table::Statement& note : table.notes()) {
    if (!note.heading.has_word("times timestamps timezone zone") || note.heading.has_word("not local")) continue;
    if (const auto zone = zone_in(note.heading.text, table::TextKind::note)) return zone;
  }
  return std::nullopt;
}

void undo_summer_time(Rows& rows) {
  const seconds step = rows.step;
  if (step > hours(1)) return;
  std::vector<Row>& all = rows.rows;
  std::size_t changes = 0, last = 0;
  std::string first;
  std::optional<sys_seconds> unended;
  for (std::size_t i = 1; i < all.size(); ++i) {
    if (follows_skipped_hour(all, i, step) && all.back().time - all[i].time <= kLongestSummer) unended = all[i].time;
    if (all[i].time - all[i - 1].time != step - hours(1) || !may_change_clock(all[i].time)) continue;
    if (changes > 0 && all[i].time - all[last].time < days(300)) continue;
    const std::optional<std::size_t> start = summer_start(all, i, step);
    if (!start) continue;
    for (std::size_t row = *start; row < i; ++row) all[row].time -= hours(1);
    if (changes++ == 0) first = fmt::format("{} on line {}", time_text(all[i].time), all[i].line);
    last = i;
    unended.reset();
  }
  for (Source* source : rows.sources) source->part.clock_changes = {changes > 0, unended};
  if (changes > 0) {
    rows.warn("summer-time",
              fmt::format("the clock goes back an hour at {} ({} in all), so summer times are moved to standard time",
                          first, changes == 1 ? "once" : fmt::format("{} times", changes)));
  }
}

void warn_of_summers_left(const std::vector<Part>& parts, Warnings& warnings) {
  const auto undone = std::ranges::find_if(parts, [](const Part& part) { return part.clock_changes.are_undone; });
  constexpr std::string_view kAdvice = "Give a whole summer in one file, or give standard time";
  for (const Part& part : parts) {
    const auto& [are_undone, unended] = part.clock_changes;
    const bool may_be_all_summer =
        !are_undone && !part.zone && part.step <= hours(1) && part.end() - part.start() <= kLongestSummer;
    if (unended) {
      warnings.add("summer-time", part.reading.file,
                   fmt::format("the clock seems to go forward at {} and not back, so the later times may be an hour "
                               "ahead of other files'. {}",
                               time_text(*unended), kAdvice));
    } else if (may_be_all_summer && undone != parts.end()) {
      warnings.add("summer-time", undone->reading.file,
                   fmt::format("its summer times are moved, but not those of files that are too short to show a change "
                               "of clock, which may be an hour ahead. {}",
                               kAdvice));
    }
  }
}

}  // namespace spate::record
