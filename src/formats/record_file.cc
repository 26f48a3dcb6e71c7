#include "spate/formats/record_file.hh"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formats/peaks/columns.hh"
#include "formats/record/rows.hh"
#include "formats/table/number.hh"
#include "spate/core/error.hh"
#include "spate/core/numerics.hh"
#include "spate/core/units.hh"
#include "spate/records/quality.hh"

namespace spate {
namespace {

/// In a record of wet steps, so many usual dry spells without a row are still dry weather, within these days. A
/// record that is too short to have a usual spell is allowed kDefaultDryDays.
constexpr double kDrySpells = 3, kFewestDryDays = 28, kMostDryDays = 365, kDefaultDryDays = 60;

/// The rain of a year is not believed above that of the wettest places, nor below a desert's unless its unit is given.
constexpr double kWettestYearMm = 13'000, kDriestYearMm = 150;
constexpr double kFewestYearsJudged = 0.9;  ///< less than a year may be all of one season
constexpr std::size_t kRisesPerFall = 20;   ///< in a running total, which falls only when it is reset

constexpr double kLowRunoffShare = 0.03;  ///< of the rain; less suggests a wrong unit or area

/// Snow and groundwater can give back a few hundred millimetres, so a short record may shed more than its rain.
constexpr double kStoredMm = 300;

/// It rains in few of all steps, so rows that are nearly all wet, and leave much of the time out, are the wet ones.
bool lists_wet_steps(const Record& record, const std::vector<bool>& has_row) {
  const std::vector<double> rain = mean_rain_mm(record);
  const auto wet = std::ranges::count_if(rain, [](double mm) { return mm > 0; });
  return record.flow_m3s.empty() && 9 * std::ranges::count(rain, 0.0) < wet &&
         5 * std::ranges::count(has_row, false) > std::ssize(has_row);
}

std::vector<Stretch> absent_stretches(const std::vector<bool>& has_row) {
  std::vector<Stretch> stretches;
  for (std::size_t i = 0; i < has_row.size(); ++i) {
    if (has_row[i]) continue;
    if (i == 0 || has_row[i - 1]) stretches.push_back({i, i});
    ++stretches.back().end;
  }
  return stretches;
}

/// Leaves as gaps the stretches that are too long for a drought, and those that lie between two missing values.
void fill_dry_steps(Record& record, const std::vector<Stretch>& absent, const RecordOptions& options,
                    record::Rows& rows) {
  const auto fill = [](std::span<double> rain, Stretch steps, double mm) {
    std::ranges::fill(rain.subspan(steps.first, steps.end - steps.first), mm);
  };
  for (std::vector<double>& rain : record.rain_mm) {
    for (const Stretch steps : absent) {
      const bool inside = steps.first > 0 && steps.end < rain.size();
      if (inside && !(std::isnan(rain[steps.first - 1]) && std::isnan(rain[steps.end]))) fill(rain, steps, 0);
    }
  }
  const double step_days = step_h(record) / 24;
  const std::optional<double> usual = usual_dry_spell(mean_rain_mm(record), step_h(record));
  const double most_days = options.most_dry_days.value_or(
      usual ? std::clamp(kDrySpells * *usual * step_days, kFewestDryDays, kMostDryDays) : kDefaultDryDays);
  std::vector<Stretch> gaps;
  for (const Stretch steps : absent) {
    if (static_cast<double>(steps.end - steps.first) * step_days <= most_days) continue;
    for (std::vector<double>& rain : record.rain_mm) fill(rain, steps, kNan);
    gaps.push_back(steps);
  }
  if (!options.absent_rows) {
    rows.warn(
        "assumed-dry",
        fmt::format("the rows seem to be the wet steps only, so up to {:.0f} days without a row are taken as dry; "
                    "if they are not, give {} gap",
                    most_days, option_name("absent_rows")));
  }
  if (gaps.empty()) return;
  rows.warn("assumed-gaps",
            fmt::format("stretches of over {:.0f} days without a row are taken as gaps: {} in all, the first {}; "
                        "{} sets that length",
                        most_days, gaps.size(), stretch_text(record, gaps[0]), option_name("max_dry_days")));
}

void settle_absent_rows(Record& record, const std::vector<bool>& has_row, const RecordOptions& options,
                        record::Rows& rows) {
  const std::vector<Stretch> absent = absent_stretches(has_row);
  if (absent.empty()) return;
  if (options.absent_rows ? options.absent_rows == AbsentRows::dry : lists_wet_steps(record, has_row)) {
    fill_dry_steps(record, absent, options, rows);
  } else if (!options.absent_rows) {
    const auto count = std::ranges::count(has_row, false);
    rows.warn(
        "assumed-gaps",
        fmt::format(
            "steps without a row are taken as gaps: {} in all, the first {}{}", count, stretch_text(record, absent[0]),
            2 * count > std::ssize(has_row) ? "; if they were dry, give " + option_name("absent_rows") + " dry" : ""));
  }
}

std::vector<double> converted(std::vector<double> values, const record::Series& series, double step_h, double per_mm,
                              const std::string& path) {
  if (std::ranges::all_of(values, [](double value) { return std::isnan(value); }))
    throw InputError(fault::kMissing, path,
                     fmt::format("every value of {:.40} is missing; choose another column", series.name));
  const double factor =
      series.depth ? per_mm * series.depth->mm * (step_h / series.depth->per_h.value_or(step_h)) : series.m3s;
  for (double& value : values) value *= factor;
  return values;
}

/// Inches read as millimetres make a desert, and the reverse or a running total makes the wettest place on earth.
void check_rain(std::span<const double> rain, const record::Series& series, double step_h, record::Rows& rows) {
  const double impossible_mm = world_record_mm(step_h);
  double total_mm = 0, years = 0, last = 0;
  std::size_t rises = 0, falls = 0;
  for (const double mm : rain) {
    if (std::isnan(mm)) continue;
    total_mm += std::min(mm, impossible_mm);
    years += step_h / kMeanYearH;
    rises += mm > last ? 1 : 0;
    falls += mm < last ? 1 : 0;
    last = mm;
  }
  if (rises > kRisesPerFall * (falls + 1)) {
    throw InputError(fault::kBadValue, rows.path,
                     fmt::format("{:.40} hardly ever falls, as if it were a running total; give the rain in each step",
                                 series.name));
  }
  const std::string unit = option_name("rain_unit");
  const auto refuse = [&](std::string_view advice) {
    throw InputError(
        fault::kBadValue, rows.path,
        fmt::format("{:.40} comes to {:.0f} mm of rain a year; {}", series.name, total_mm / years, advice));
  };
  if (years > kFewestYearsJudged && total_mm > kWettestYearMm * years)
    refuse("no place has so much, so check the column and " + unit);
  if (!series.unit_is_guessed) return;
  if (years > kFewestYearsJudged && total_mm < kDriestYearMm * years)
    refuse(fmt::format("give {0} in if it is in inches, or {0} mm if it is so dry", unit));
  rows.warn("assumed-unit", fmt::format("{:.40} is taken as rain in mm; {} says otherwise", series.name, unit));
}

}  // namespace

std::optional<FlowUnit> parse_flow_unit(std::string_view text) {
  if (parse_rain_unit(text) == RainUnit{}) return FlowUnit::mm;
  const std::string unit = peaks::flow_unit(text);
  if (unit.empty()) return std::nullopt;
  return unit == "cfs" ? FlowUnit::cfs : unit == "l/s" ? FlowUnit::litres_s : FlowUnit::m3s;
}

Warnings check_record_runoff(const Record& record, const RecordOptions& options, const std::string& path) {
  Warnings warnings;
  if (record.flow_m3s.empty() || !options.area_km2) return warnings;
  const double area_km2 = *options.area_km2;
  Record sound = record;
  leave_out(sound, find_suspects(record, std::nullopt, options.most_dry_days));
  const auto [rain_mm, runoff_mm] = water_balance(sound, area_km2);
  const std::string found =
      fmt::format("{:.0f} mm of runoff from {:g} km² against {:.0f} mm of rain", runoff_mm, area_km2, rain_mm);
  const std::string advice =
      fmt::format("check {}, {} and the catchment's area", option_name("flow_unit"), option_name("rain_unit"));
  if (runoff_mm > std::min(rain_mm + kStoredMm, 3 * rain_mm + kStoredMm / 10) && !options.allow_excess_runoff) {
    throw InputError(fault::kBadValue, path,
                     fmt::format("runoff exceeds rain: {}; {}. If the river does bring more than the gauges "
                                 "catch, give {}",
                                 found, advice, option_name("allow_excess_runoff")));
  }
  if (runoff_mm > rain_mm)
    warnings.add("excess-runoff", path,
                 fmt::format("runoff exceeds rain: {}; unless snow or storage explains it, {}", found, advice));
  if (runoff_mm < kLowRunoffShare * rain_mm)
    warnings.add("little-runoff", path, fmt::format("runoff is under 3% of the rain: {}; {}", found, advice));
  return warnings;
}

RecordFile read_record_file(const std::filesystem::path& path, const RecordOptions& options) {
  std::vector<std::string_view> known{"time", "date", "datetime", "timestamp"};
  known.insert(known.end(), options.rain.begin(), options.rain.end());
  if (options.flow) known.emplace_back(*options.flow);
  std::erase_if(known, table::starts_like_number);
  TableReader table(path, known);
  const record::Columns columns = record::find_columns(table, options);
  if (columns.flow && columns.flow->depth && !options.area_km2)
    throw InputError(fault::kMissing, path.string(), "the flow is a depth, so it needs the catchment's area");
  record::Rows rows = record::read_rows(path.string(), table, columns, options);
  record::Grid grid = record::make_grid(rows, columns.rain.size());

  const bool daily = grid.step == std::chrono::days(1);
  const bool starts = options.stamps_start || (daily && rows.dates_only);
  Record record{.first_end = starts ? grid.first + grid.step : grid.first, .step = grid.step};
  const double step = step_h(record);
  for (std::size_t i = 0; i < columns.rain.size(); ++i) {
    record.gauges.push_back(columns.rain[i].name);
    record.rain_mm.push_back(converted(std::move(grid.values[i]), columns.rain[i], step, 1, rows.path));
  }
  if (columns.flow) {
    const double m3s_per_mm = m3s_per_mm_h(options.area_km2.value_or(0)) / step;
    record.flow_m3s = converted(std::move(grid.values.back()), *columns.flow, step, m3s_per_mm, rows.path);
    record.flow_is_mean = columns.flow->depth || daily;
    if (starts && !record.flow_is_mean) {
      // A reading at a step's start is the flow at the end of the step before.
      record.flow_m3s.erase(record.flow_m3s.begin());
      record.flow_m3s.push_back(kNan);
    }
  }
  settle_absent_rows(record, grid.has_row, options, rows);
  for (std::size_t i = 0; i < columns.rain.size(); ++i) check_rain(record.rain_mm[i], columns.rain[i], step, rows);
  rows.warnings.add_all(check_record_runoff(record, options, rows.path));
  return {std::move(record), columns.flow ? columns.flow->name : "", table.sha256(), std::move(rows.warnings)};
}

}  // namespace spate
