#include "formats/columns/times.hh"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formats/table/number.hh"
#include "spate/core/error.hh"

namespace spate::table {
namespace {

/// A number outside these is not taken for a year, unless its heading says so.
constexpr int kFirstLikelyYear = 1600, kLastLikelyYear = 2300;

/// Whether the heading is one of these words, with nothing beside it but a remark such as "UTC" or "ending".
bool is_called(const Column& column, std::string_view list) {
  const std::vector<Word> words = split_words(column.heading().text);
  const auto is_name = [&](const Word& word) { return is_among(word.text, list); };
  return std::ranges::any_of(words, is_name) && std::ranges::all_of(words, [&](const Word& word) {
           return is_name(word) || word.bracketed || word.is_number() || term_of(word.text) == Term::remark ||
                  is_among(word.text, "ending end");
         });
}

bool names_date(const Column& column) { return column.heading().has(Term::date) || column.heading().has(Term::time); }

/// A number of eight digits may as well be a station's.
bool holds_dates(const Column& column) {
  const auto stamp = dates::parse_stamp(column.sample());
  if (!stamp || column.heading().has_word("modified updated created")) return false;
  if (!parse_number(column.sample())) return true;
  const Heading& heading = column.heading();
  const bool is_other_number =
      column.time_unit_h().value_or(1) < 1 || heading.has(Term::station) || heading.has(Term::identifier);
  const bool starts_with_year = stamp->fields[0] >= kFirstLikelyYear && stamp->fields[0] <= kLastLikelyYear;
  return !is_other_number && resolve(*stamp, DateOrder::ymd) && (names_date(column) || starts_with_year);
}

std::optional<std::size_t> take_date(DataTable& table) {
  const Places all = table.free(holds_dates);
  // A row's time ends its step, so of a start and an end it is the end.
  auto date = table.take_first(
      [](const Column& c) { return holds_dates(c) && names_date(c) && !c.heading().has(Term::start); });
  if (!date) date = table.take_first([](const Column& c) { return holds_dates(c) && !c.heading().has(Term::start); });
  if (!date) date = table.take_first(holds_dates);
  if (!date)
    date = table.take_first([](const Column& c) {
      return c.heading().has(Term::date) && !c.time_unit_h() && !c.unit() && c.sample().find(':') > 2;
    });
  for (const std::size_t column : all) table.take(column);
  return date;
}

bool all_between(const Column& column, double least, double most) {
  return !column.samples.empty() && std::ranges::all_of(column.samples, [&](const std::string& cell) {
    const auto number = parse_number(cell);
    return number && number->mark == 0 && number->value >= least && number->value <= most;
  });
}

/// Without a header, as in SWMM's rain files: year, month, day, and perhaps hour and minute, before the values.
void take_unnamed_parts(DataTable& table, TimeColumns& found) {
  for (std::size_t i = 0; i + 3 < table.width() && !found.year; ++i) {
    if (!all_between(table[i], kFirstLikelyYear, kLastLikelyYear) || !all_between(table[i + 1], 1, 12) ||
        !all_between(table[i + 2], 1, 31))
      continue;
    found = {.year = table.take(i), .month = table.take(i + 1), .day = table.take(i + 2)};
    const bool as_swmm = i == 1 && table.width() == 7 && table.is_spaced();
    if (i + 4 < table.width() && (as_swmm || table[i + 2].repeats()) && all_between(table[i + 3], 0, 24))
      found.hour = table.take(i + 3);
    if (i + 5 < table.width() && found.hour && all_between(table[i + 4], 0, 59)) found.minute = table.take(i + 4);
  }
}

void take_named_parts(DataTable& table, TimeColumns& found) {
  const auto take = [&](std::string_view list, std::optional<std::size_t> before_mm = std::nullopt) {
    return table.take_first([&](const Column& c) {
      return is_called(c, list) ||
             (before_mm && c.index == *before_mm + 1 && column_key(c.name) == "mm" && all_between(c, 0, 59));
    });
  };
  found.year = take("year years yr yyyy yy jahr jaar année rok");
  if (!found.year && !found.date) return;
  found.month = take("month mon mo monat maand mois", found.year);
  // KNMI's DD is the direction of the wind.
  found.day = take(found.month ? "day dy dd tag dag jour" : "day");
  take("doy");
  if (!found.has_date()) return;
  found.hour = take("hour hours hr hh h hhmm stunde uur heure");
  if (found.hour) found.minute = take("minute minutes min mi", found.hour);
}

/// The time of day beside a date that has none. Spreadsheets give a bare date the time 00:00.
void take_clock(DataTable& table, TimeColumns& found) {
  const Column* day = found.has_date() ? &table[found.date ? *found.date : *found.day] : nullptr;
  const auto has_clock = [](const std::string& cell) {
    return dates::parse_stamp(cell).value_or(dates::Stamp{}).clock.value_or(dates::Clock{}).seconds != 0;
  };
  const auto is_clock = [&](const Column& c) {
    const std::string_view cell = c.sample();
    // In a daily table, a time may be that of the day's strongest gust.
    const bool of_row =
        day == nullptr || day->repeats() || c.repeats() || c.heading().text.empty() || is_called(c, "time");
    return of_row && cell.find(':') != std::string_view::npos &&
           (dates::parse_clock(cell) || dates::parse_elapsed(cell));
  };
  if (found.hour && table[*found.hour].sample().find(':') != std::string_view::npos) std::swap(found.hour, found.clock);
  if (!found.clock) found.clock = table.take_first(is_clock);
  if (day == nullptr) return;
  if (!found.clock && !found.hour) {
    found.hour = table.take_first([&](const Column& c) {
      const bool follows_day = c.heading().text.empty() && c.index == day->index + 1 && c.index + 1 < table.width();
      const bool is_unnamed_hour = follows_day && day->repeats() && all_between(c, 0, 24);
      return dates::parse_clock(c.sample()) && (is_called(c, "time uhrzeit zeit tijd") || is_unnamed_hour);
    });
  }
  if (found.clock) found.hour = found.minute = std::nullopt;
  if (found.date && std::ranges::any_of(day->samples, has_clock))
    found.clock = found.hour = found.minute = std::nullopt;
}

}  // namespace

TimeColumns take_time_columns(DataTable& table) {
  TimeColumns found{.date = take_date(table)};
  if (!table.header().empty()) take_named_parts(table, found);
  if (table.header().empty() && !found.date) take_unnamed_parts(table, found);
  take_clock(table, found);
  return found;
}

std::optional<int> month_named(std::string_view cell) {
  const auto stamp = starts_like_number(cell) ? std::nullopt : dates::parse_stamp(fmt::format("1 {} 2000", cell));
  return stamp ? std::optional<int>(stamp->fields[1]) : std::nullopt;
}

Dates::Dates(DataTable& table, const TimeColumns& columns, std::optional<DateOrder> order, std::string order_name)
    : Sequence(table, order, std::move(order_name)), table_(&table), columns_(columns) {
  hours_with_minutes_ =
      columns.hour && !columns.minute && std::ranges::any_of(table[*columns.hour].samples, [](const auto& cell) {
        return cell.size() > 2 && std::ranges::all_of(cell, is_figure);
      });
}

std::optional<int> Dates::whole(std::size_t column, int most, std::string_view what) {
  const auto number = parse_number(table_->cell(column));
  if (number && number->value >= 0 && number->value <= most && number->value == std::floor(number->value))
    return static_cast<int>(number->value);
  table_->report(fault::kBadValue, table_->where(column),
                 fmt::format("found \"{:.40}\"; it needs {}, up to {}", table_->cell(column), what, most));
  return std::nullopt;
}

std::optional<dates::Stamp> Dates::read_parts() {
  const auto named = month_named(table_->cell(*columns_.month));
  const auto year = whole(*columns_.year, 9999, "a year");
  const auto month = named ? named : whole(*columns_.month, 12, "a month");
  const auto day = whole(*columns_.day, 31, "a day");
  if (!year || !month || !day) return std::nullopt;
  const auto field = [](int part) { return static_cast<std::int16_t>(part); };
  dates::Stamp stamp{.fields = {field(*year), field(*month), field(*day)}, .settled = true};
  if (!columns_.clock) return stamp;
  stamp.clock = read_clock(*columns_.clock);
  return stamp.clock ? std::optional(stamp) : std::nullopt;
}

/// Hours may run from 1 to 24, which is the next day's 0.
bool Dates::read_hour(dates::Stamp& stamp) {
  const std::string_view cell = table_->cell(*columns_.hour);
  if (!parse_number(cell) || (hours_with_minutes_ && cell.size() > 4)) {
    stamp.clock = read_clock(*columns_.hour);
    return stamp.clock.has_value();
  }
  const auto hour =
      whole(*columns_.hour, hours_with_minutes_ ? 2400 : 24, hours_with_minutes_ ? "a time of day" : "an hour");
  const auto minute = columns_.minute ? whole(*columns_.minute, 60, "a minute") : 0;
  if (!hour || !minute) return false;
  stamp.clock =
      hours_with_minutes_ ? dates::parse_clock(fmt::format("{:04}", *hour)) : dates::Clock{3600 * *hour + 60 * *minute};
  if (!stamp.clock) {
    table_->report(fault::kBadValue, table_->where(*columns_.hour),
                   fmt::format("found \"{:.40}\"; it needs a time of day, such as 1315, with minutes up to 59", cell));
  }
  return stamp.clock.has_value();
}

void Dates::read() {
  std::optional<dates::Stamp> stamp = columns_.date ? parse(*columns_.date, columns_.clock) : read_parts();
  if (!stamp || (columns_.hour && !read_hour(*stamp))) return;
  have_clock_ = have_clock_ || stamp->clock;
  add(*stamp, columns_.date ? *columns_.date : *columns_.day);
}

}  // namespace spate::table
