#include "spate/formats/rain_file.hh"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formats/dates/stamp.hh"
#include "formats/rain/columns.hh"
#include "formats/rain/heading.hh"
#include "formats/table/number.hh"
#include "spate/core/error.hh"
#include "spate/records/quality.hh"

namespace spate {
namespace {

using rain::step_text;

constexpr double kSecondH = 1.0 / 3600;
constexpr std::size_t kMostUnevenSteps = 10;  ///< that are listed
constexpr double kRoundedHoursH = 0.0101;     ///< hours are often rounded to two decimals: 0.17, 0.33, 0.5
constexpr double kStepAgreement = 0.01;       ///< between the times' step and one that is given, as a share

/// The numbers of a file, in its own units of rain.
struct RainRows {
  std::string path;
  std::vector<std::size_t> lines;
  std::vector<double> time_h;  ///< empty if the file has no times
  std::vector<std::vector<double>> rain;

  [[nodiscard]] std::string where(std::size_t row) const { return fmt::format("{}:{}", path, lines[row]); }
};

double read_rain(TableReader& table, std::size_t column) {
  const std::string_view cell = table.cell(column);
  if (!table::starts_like_number(cell)) {
    table.report(fault::kMissing, table.where(column),
                 fmt::format("found {}; missing rain is not taken for dry weather, so give a depth, or 0",
                             cell.empty() ? "an empty cell" : fmt::format("\"{:.40}\"", cell)));
    return 0;
  }
  const double rain = table.number(column).value_or(0);
  if (rain < 0)
    table.report(fault::kBadValue, table.where(column),
                 fmt::format("found {}; rain must be 0 or more, and a missing value must be filled in", rain));
  return rain;
}

/// With no date, a time of day that goes back has passed midnight.
double read_clock_h(TableReader& table, std::size_t column, double before_h) {
  const auto clock = dates::parse_clock(table.cell(column));
  if (!clock) {
    table.report(fault::kBadValue, table.where(column),
                 fmt::format("found \"{:.40}\"; it needs a time of day, such as 13:00", table.cell(column)));
    return before_h;
  }
  const double time_h = clock->seconds * kSecondH;
  return time_h + 24 * std::max(std::ceil((before_h - time_h - kSecondH / 2) / 24), 0.0);
}

RainRows read_rows(const std::string& path, TableReader& table, const rain::Columns& columns,
                   const RainOptions& options) {
  RainRows rows{.path = path, .rain = std::vector<std::vector<double>>(columns.series.size())};
  std::optional<DateColumn> dates;
  if (columns.date) dates.emplace(table, *columns.date, columns.clock, options.date_order);
  do {
    if (rows.lines.size() == kMostRainSteps) {
      throw InputError(
          fault::kTooLarge, table.where(),
          fmt::format("the limit for one event is {} rows; cut the storm out of the record", kMostRainSteps));
    }
    rows.lines.push_back(table.line());
    if (dates) {
      dates->read();
    } else if (columns.clock) {
      rows.time_h.push_back(read_clock_h(table, *columns.clock, rows.time_h.empty() ? -24 : rows.time_h.back()));
    } else if (columns.number) {
      rows.time_h.push_back(table.number(*columns.number).value_or(0) * columns.number_unit_h);
    }
    for (std::size_t i = 0; i < rows.rain.size(); ++i)
      rows.rain[i].push_back(read_rain(table, columns.series[i].column));
  } while (table.next());
  if (dates) {
    for (const std::chrono::seconds time : dates->elapsed())
      rows.time_h.push_back(static_cast<double>(time.count()) / 3600);
  }
  return rows;
}

/// `rounding_h` is how far the difference of two times may be off for being written with few digits.
double even_step_h(const RainRows& rows, double rounding_h) {
  std::vector<double> steps;
  for (std::size_t i = 1; i < rows.time_h.size(); ++i) steps.push_back(rows.time_h[i] - rows.time_h[i - 1]);
  std::vector<double> rising = steps;
  std::erase_if(rising, [](double step) { return step <= 0; });
  std::ranges::sort(rising);
  const double usual = rising.empty() ? 0 : rising[(rising.size() - 1) / 2];
  const double slack = std::min(rounding_h, usual / 7);

  std::vector<Diagnostic> problems;
  for (std::size_t i = 0; i < steps.size() && problems.size() < kMostUnevenSteps; ++i) {
    if (steps[i] <= 0) {
      problems.emplace_back(fault::kBadValue, rows.where(i + 1),
                            fmt::format("this time is {} that of the row above; times must rise",
                                        steps[i] < 0 ? "before" : "the same as"));
    } else if (std::abs(steps[i] - usual) > slack) {
      problems.emplace_back(fault::kBadValue, rows.where(i + 1),
                            fmt::format("this row comes {} after the one above, where the usual step is {}; steps must "
                                        "be even, and a gap is not taken for dry weather, so give every step a row",
                                        step_text(steps[i]), step_text(usual)));
    }
  }
  if (!problems.empty()) throw InputError(problems);
  const auto count = static_cast<double>(steps.size());
  const double mean = (rows.time_h.back() - rows.time_h.front()) / count;
  const double whole_minutes = std::round(mean * 60) / 60;
  return std::abs(mean - whole_minutes) * count <= slack ? whole_minutes : mean;
}

/// Without times, an empty row among the others may be a missing value, and would shift all the rain after it.
void refuse_empty_rows(const RainRows& rows) {
  for (std::size_t i = 2; i < rows.lines.size(); ++i) {
    const std::size_t before = rows.lines[i - 1] - rows.lines[i - 2];
    const std::size_t here = rows.lines[i] - rows.lines[i - 1];
    if (here == before) continue;
    throw InputError(
        fault::kAmbiguous, rows.where(here > before ? i : i - 1),
        "the line above has no rain, and without times it may be a missing value; fill it in or remove it");
  }
}

double find_step_h(const RainRows& rows, const rain::Columns& columns, const RainOptions& options) {
  if (rows.time_h.empty()) refuse_empty_rows(rows);
  if (rows.time_h.size() < 2) {
    if (options.step_h) return *options.step_h;
    throw InputError(fault::kMissing, rows.path,
                     (rows.time_h.empty() ? "found no column of times; add time_h or dates, or give the step with "
                                          : "one row does not show the step; give it with ") +
                         option_name("rain_step_h"));
  }
  const double step_h = even_step_h(rows, columns.number && columns.number_unit_h >= 1 ? kRoundedHoursH : kSecondH / 2);
  if (options.step_h && std::abs(*options.step_h / step_h - 1) > kStepAgreement) {
    throw InputError(fault::kConflict, rows.path,
                     fmt::format("the times have a step of {}, but {} is {:g}; leave it out", step_text(step_h),
                                 option_name("rain_step_h"), *options.step_h));
  }
  return step_h;
}

/// Twice the world record, so that it stops only codes like 9999.
double impossible_mm(double step_h) { return 2 * world_record_mm(step_h); }

std::vector<double> depths_mm(const RainRows& rows, std::size_t i, const rain::Series& series, double step_h) {
  std::vector<double> depths = rows.rain[i];
  for (std::size_t row = 0; row < depths.size(); ++row) {
    depths[row] *= series.unit.mm * step_h / series.unit.per_h.value_or(step_h);
    if (depths[row] <= impossible_mm(step_h)) continue;
    throw InputError(
        fault::kBadValue, fmt::format("{}: column {}", rows.where(row), series.column + 1),
        fmt::format("found {:g} mm in {}, over twice the world record; check the unit, and fill in any missing value",
                    depths[row], step_text(step_h)));
  }
  return depths;
}

}  // namespace

RainFile read_rain_file(const std::filesystem::path& path, const RainOptions& options) {
  std::vector<std::string_view> known{"time_h", "time_min", "time", "date", "datetime", "timestamp", "rain_mm"};
  if (options.column) known.emplace_back(*options.column);
  known.insert(known.end(), options.gauges.begin(), options.gauges.end());
  // A gauge's number could as well be a cell of the data.
  std::erase_if(known, table::starts_like_number);
  TableReader table(path, known);
  const rain::Columns columns = rain::find_columns(table, options);
  const RainRows rows = read_rows(path.string(), table, columns, options);

  RainFile file{.rain = {.step_h = find_step_h(rows, columns, options)}, .warnings = table.warnings()};
  file.warnings.add_all(columns.warnings);
  // A dry row at time 0 only marks the start.
  const bool marks_start = columns.number && rows.lines.size() > 1 && rows.time_h[0] == 0 &&
                           std::ranges::all_of(rows.rain, [](const auto& rain) { return rain[0] == 0; });
  for (std::size_t i = 0; i < columns.series.size(); ++i) {
    const std::size_t column = columns.series[i].column;
    std::vector<double>& depths =
        file.rain.depth_mm.emplace_back(depths_mm(rows, i, columns.series[i], file.rain.step_h));
    if (marks_start) depths.erase(depths.begin());
    file.columns.push_back(table.header().empty() ? fmt::format("column {}", column + 1) : table.header()[column]);
    if (table::looks_cumulative(depths)) {
      file.warnings.add(
          "running-total", rows.path,
          fmt::format("{:.40} never falls, as if it were a running total; it is read as the rain in each step",
                      file.columns.back()));
    }
  }
  if (const double length_h = file.rain.step_h * static_cast<double>(file.rain.depth_mm[0].size());
      length_h > kLongestRainH) {
    throw InputError(fault::kTooLarge, rows.where(rows.lines.size() - 1),
                     fmt::format("the rain lasts {:g} h up to here, and the limit for one event is {:g} h; "
                                 "cut the storm out of the record",
                                 length_h, kLongestRainH));
  }
  return file;
}

}  // namespace spate
