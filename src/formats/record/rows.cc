#include "formats/record/rows.hh"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "formats/dates/stamp.hh"
#include "formats/table/layout.hh"
#include "formats/table/number.hh"
#include "spate/core/error.hh"
#include "spate/core/numerics.hh"

namespace spate::record {
namespace {

using std::chrono::sys_seconds;

/// Besides those of a table of peaks. From "ice" on they are the USGS's reasons for having no value.
constexpr std::array<std::string_view, 19> kMissingWords{"m",   ".",   "?",   "*",   "none", "nodata", "ice",
                                                         "eqp", "ssn", "dis", "rat", "mnt",  "bkw",    "fld",
                                                         "dry", "pr",  "tst", "zfl", "***"};

bool is_code(std::string_view cell, const std::vector<std::string>& codes) {
  return std::ranges::any_of(codes, [&](const std::string& code) {
    const auto number = table::parse_number(cell), wanted = table::parse_number(code);
    return number && wanted ? number->value == wanted->value : cell == code;
  });
}

double read_value(TableReader& table, std::size_t column, bool is_rain, const RecordOptions& options) {
  const std::string_view cell = table.cell(column);
  if (cell == "0" && options.missing.empty()) return 0;
  if (is_code(cell, options.missing)) return kNan;
  if (table::starts_like_number(cell)) return table.number(column).value_or(kNan);
  if (table::marks_missing(cell) || table::is_named(cell, kMissingWords)) return kNan;
  if (is_rain && (column_key(cell) == "t" || column_key(cell) == "trace")) return 0;
  table.report(fault::kBadValue, table.where(column),
               fmt::format("found \"{:.40}\"; it needs a number, or NA. If this marks a missing "
                           "value, name it with {}",
                           cell, option_name("missing")));
  return kNan;
}

bool is_nines(double value) {
  constexpr std::array kNines{99.0,   99.9,   99.99,   999.0,   999.9,   999.99,
                              9999.0, 9999.9, 9999.99, 99999.0, 99999.9, 999999.0};
  return value >= 99 && std::ranges::count(kNines, value) > 0;
}

/// 999 may be a real flow, and 99.9 a real rain, so nines are a code only where they stand out.
void drop_codes(Rows& rows, std::size_t series, const std::string& name, bool is_rain) {
  std::vector<double>& values = rows.values[series];
  double greatest = 0;
  for (const double value : values) greatest = is_nines(value) ? greatest : std::max(greatest, value);
  double before = kNan;
  std::size_t count = 0;
  std::string first;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double value = values[i];
    const auto near = [&](double other) { return !is_nines(other) && other > value / 2 && other < 2 * value; };
    const bool stands_out = is_rain ? value >= 999 || value > 1.5 * greatest
                                    : !near(before) && !(i + 1 < values.size() && near(values[i + 1]));
    if (value < 0 || (stands_out && is_nines(value))) {
      if (count++ == 0) first = fmt::format("{} on line {}", value, rows.rows[i].line);
      values[i] = kNan;
    } else if (!is_nines(value)) {
      before = value;
    }
  }
  if (count > 0)
    rows.warn(
        "missing-values",
        fmt::format("{:.40} has codes or negative values, taken as gaps: {} in all, the first {}", name, count, first));
}

sys_seconds read_calendar(TableReader& table, const std::vector<std::size_t>& columns) {
  std::array<std::int16_t, 5> parts{};
  bool whole = true;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const double part = table.number(columns[i]).value_or(1);
    whole = whole && part >= 0 && part <= 9999 && part == std::floor(part);
    if (whole) parts.at(i) = static_cast<std::int16_t>(part);
  }
  const dates::Stamp stamp{dates::Clock{3600 * parts[3] + 60 * parts[4]}, {parts[0], parts[1], parts[2]}, true};
  const auto time = resolve(stamp, DateOrder::ymd);
  if (whole && time && parts[3] <= 24 && parts[4] < 60) return *time;
  table.report(fault::kBadValue, table.where(), "the calendar has no such year, month, day and time");
  return {};
}

/// What takes this row to the standard time of the first.
std::chrono::seconds zone_shift(TableReader& table, std::size_t column, std::optional<std::chrono::seconds>& standard) {
  const std::optional<Zone> zone = parse_zone(table.cell(column));
  if (!zone) {
    table.report(fault::kBadValue, table.where(column),
                 fmt::format("found \"{:.40}\"; it needs a zone, such as EST or UTC+1", table.cell(column)));
    return {};
  }
  if (!standard) standard = zone->ahead - std::chrono::hours(zone->summer ? 1 : 0);
  return *standard - zone->ahead;
}

}  // namespace

Rows read_rows(const std::string& path, TableReader& table, const Columns& columns, const RecordOptions& options) {
  std::vector<Series> series = columns.rain;
  if (columns.flow) series.push_back(*columns.flow);
  Rows rows{.path = path, .values = std::vector<std::vector<double>>(series.size())};
  rows.dates_only =
      columns.date ? !columns.clock && !dates::parse_stamp(table.cell(*columns.date)).value_or(dates::Stamp{}).clock
                   : columns.calendar.size() == 3;
  DateColumn dates(table, columns.date.value_or(0), columns.clock, options.date_order);
  const std::string station(columns.station ? table.cell(*columns.station) : "");
  std::optional<std::chrono::seconds> standard;
  do {
    if (columns.station && table.cell(*columns.station) != station) {
      throw InputError(fault::kAmbiguous, table.where(*columns.station),
                       fmt::format("found a second station, \"{:.40}\", after \"{:.40}\"; "
                                   "a record has one row for each time, and a column for each gauge",
                                   table.cell(*columns.station), station));
    }
    Row row{.line = table.line(), .index = rows.rows.size()};
    if (columns.date) {
      dates.read();
    } else {
      row.time = read_calendar(table, columns.calendar);
    }
    if (columns.zone) row.time += zone_shift(table, *columns.zone, standard);
    rows.rows.push_back(row);
    for (std::size_t i = 0; i < series.size(); ++i)
      rows.values[i].push_back(read_value(table, series[i].column, i < columns.rain.size(), options));
  } while (table.next());

  rows.warnings = table.warnings();
  const std::vector<sys_seconds> times = dates.times();
  for (std::size_t i = 0; i < times.size(); ++i) rows.rows[i].time += times[i].time_since_epoch();
  // Loggers drift by seconds.
  for (Row& row : rows.rows) row.time = std::chrono::floor<std::chrono::minutes>(row.time + std::chrono::seconds(30));
  for (std::size_t i = 0; i < series.size(); ++i) drop_codes(rows, i, series[i].name, i < columns.rain.size());
  return rows;
}

}  // namespace spate::record
