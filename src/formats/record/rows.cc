#include "formats/record/rows.hh"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formats/table/number.hh"
#include "spate/core/error.hh"
#include "spate/core/numerics.hh"

namespace spate::record {
namespace {

/// The USGS's reasons for having no value.
constexpr std::string_view kUsgsReasons = "ice eqp ssn dis rat mnt bkw fld dry pr tst zfl";

bool is_code(std::string_view cell, const std::vector<std::string>& codes) {
  return std::ranges::any_of(codes, [&](const std::string& code) {
    const auto number = table::parse_number(cell), wanted = table::parse_number(code);
    return number && wanted ? number->value == wanted->value : cell == code;
  });
}

double read_cell(TableReader& table, const Source& source, const RecordOptions& options) {
  const std::size_t column = source.series.column().index;
  const std::string_view cell = table.cell(column);
  if (cell == "0" && options.missing.empty()) return 0;
  if (is_code(cell, options.missing)) return kNan;
  if (table::starts_like_number(cell)) {
    const double value = table.number(column).value_or(kNan);
    return source.series.is_trace(value) ? 0 : value;
  }
  if (table::marks_missing(cell) || table::is_among(column_key(cell), kUsgsReasons)) return kNan;
  if (source.is_rain() && table::is_among(column_key(cell), "t trace")) return 0;
  table.report(fault::kBadValue, table.where(column),
               fmt::format("found \"{:.40}\"; it needs a number, or NA. If this marks a missing "
                           "value, name it with {}",
                           cell, option_name("missing")));
  return kNan;
}

double read_value(TableReader& table, Source& source, const RecordOptions& options) {
  using Kind = rain::Flag::Kind;
  const rain::Flag flag = source.flags.read();
  const double value = flag.voids() && flag.kind != Kind::total ? kNan : read_cell(table, source, options);
  if (flag.kind == Kind::trace && std::isnan(value)) return 0;
  if (flag.voids() || std::isnan(value))
    source.series.leave_out(flag.voids() ? flag.reason() : "no value", table.line());
  if (flag.kind < Kind::opens) return value;
  // A period becomes a gap last of all, so that the steps beside it are dry, and a running total goes on through it.
  source.periods.emplace(source.values.size(), flag);
  return value >= 0 && !table::is_nines(value) ? value : 0;
}

/// What takes this row to the standard time of the first.
seconds zone_shift(TableReader& table, std::size_t column, std::optional<seconds>& standard) {
  const std::optional<Zone> zone = parse_zone(table.cell(column));
  if (!zone) {
    table.report(fault::kBadValue, table.where(column),
                 fmt::format("found \"{:.40}\"; it needs a zone, such as EST or UTC+1", table.cell(column)));
    return {};
  }
  if (!standard) standard = zone->standard();
  return *standard - zone->ahead;
}

}  // namespace

std::vector<Row> read_rows(table::DataTable& table, Contents& contents, const RecordOptions& options) {
  table::Dates dates = contents.form.dates(table, contents.times, options.date_order);
  std::vector<Row> rows;
  std::optional<seconds> zone;
  while (table.next()) {
    bool taken = false;
    for (Source& source : contents.sources) {
      const bool takes = source.series.takes();
      source.values.push_back(takes ? read_value(table, source, options) : kNan);
      source.takes.push_back(takes);
      taken = taken || takes;
    }
    if (!taken) continue;
    dates.read();
    rows.push_back({sys_seconds(contents.zone ? zone_shift(table, *contents.zone, zone) : seconds(0)),
                    static_cast<std::uint32_t>(table.line()),
                    static_cast<std::uint32_t>(contents.sources[0].values.size() - 1)});
  }
  const std::vector<sys_seconds> times = dates.times();
  for (std::size_t i = 0; i < times.size(); ++i) {
    // Loggers drift by seconds.
    rows[i].time = std::chrono::floor<std::chrono::minutes>(times[i] + rows[i].time.time_since_epoch() + seconds(30));
  }
  if (!zone && dates.are_zoned()) zone = seconds(0);
  for (Source& source : contents.sources) {
    source.part.zone = zone;
    source.part.names_days = !dates.have_clock();
  }
  return rows;
}

/// 999 may be a real flow, and 99.9 a real rain, so nines are a code only where they stand out.
void drop_codes(const Rows& rows, Source& source, double scale) {
  const std::vector<Row>& all = rows.rows;
  constexpr double kNoStepsRainMm = 999, kRainRatio = 1.5;  // of nines to the greatest other rain
  using table::is_nines;
  double greatest = 0;
  for (const double value : source.values) {
    if (value > greatest && !is_nines(value)) greatest = value;
  }
  double before = kNan;
  std::size_t count = 0;
  std::string first;
  for (std::size_t i = 0; i < all.size(); ++i) {
    double& value = source.values[all[i].index];
    const auto near = [&](double other) { return !is_nines(other) && other > value / 2 && other < 2 * value; };
    const auto stands_out = [&] {
      return source.is_rain() ? value * std::min(scale, 1.0) >= kNoStepsRainMm || value > kRainRatio * greatest
                              : !near(before) && !(i + 1 < all.size() && near(source.values[all[i + 1].index]));
    };
    if (value < 0 || (is_nines(value) && stands_out())) {
      if (count++ == 0) first = fmt::format("{} on line {}", value, all[i].line);
      source.series.leave_out("a code for a missing value", all[i].line);
      value = kNan;
    } else if (!is_nines(value)) {
      before = value;
    }
  }
  if (count > 0) {
    rows.warn("missing-values",
              fmt::format("{:.40} has codes or negative values, taken as gaps: {} in all, the first {}",
                          source.series.name(), count, first));
  }
}

}  // namespace spate::record
