#include "formats/rain/storm_depths.hh"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "formats/rain/depths.hh"
#include "formats/table/number.hh"
#include "spate/core/error.hh"
#include "spate/records/quality.hh"

namespace spate::rain {
namespace {

/// Of the world record for its duration. Any rain above the first is a code like 9999. Rain above the second is
/// likelier tenths of a millimetre, unless its unit is known.
constexpr double kImpossibleShare = 2, kUnlikelyShare = 0.5;
constexpr double kSmallStormMm = 10;     ///< less, with no unit and in hundredths, is likelier inches
constexpr double kLargestFirstStep = 5;  ///< times any later one, even in a storm that starts at its height
constexpr double kLeastStormCode = 999;  ///< 99 and 99.9 may well be rain

/// At time 0 it is what the gauge held before the storm. One step later it is that step's rain.
void judge_first_total(const Rows& rows, std::vector<double>& mm, std::optional<RainKind> kind, RainFile& file) {
  if ((rows.start_at_zero() || kind == RainKind::counter) && mm[0] > 0) mm[0] = 0;
  if (!(mm[0] > 0) || mm.size() == 1) return;
  const bool ends_first_step = rows.count_from_start && rows.time_h[0] < 1.5 * file.rain.step_h;
  const double largest = *std::max_element(mm.begin() + 1, mm.end());
  const std::string found = fmt::format("the running total starts at {}", rows.rain[0]);
  const std::string advice =
      fmt::format("If the gauge held that before the storm, give {} counter", option_name("rain_kind"));
  if (mm[0] > largest * (ends_first_step ? kLargestFirstStep : 1)) {
    throw InputError(
        fault::kAmbiguous, rows.where(0),
        fmt::format(
            "{}, which is more than falls in any later step. {}; if it all fell in this step, add a row of 0 above it",
            found, advice));
  }
  if (!ends_first_step)
    file.warnings.add("running-total", rows.where(0),
                      fmt::format("{}, which is taken as the rain of the first step. {}", found, advice));
}

void refuse_false_depths(const Rows& rows, std::span<const double> mm, const table::Column& column, double step_h) {
  double largest = 0;
  for (const double value : rows.rain) largest = value > largest && !table::is_nines(value) ? value : largest;
  for (std::size_t row = 0; row < mm.size(); ++row) {
    const double value = rows.rain[row];
    const auto refuse = [&](std::string text) {
      throw InputError(fault::kBadValue, fmt::format("{}: column {}", rows.where(row), column.index + 1),
                       std::move(text));
    };
    if (mm[row] > kImpossibleShare * world_record_mm(step_h)) {
      refuse(
          fmt::format("found {:g} mm in {} under \"{:.40}\", over twice the world record; check {} and {}, and fill in "
                      "any missing value",
                      mm[row], step_text(step_h), column.name, option_name("rain_column"), option_name("rain_unit")));
    }
    if (value >= kLeastStormCode && table::is_nines(value) && value > 2 * largest)
      refuse(fmt::format("found {}, which looks like a code for a missing value; fill it in", value));
    if (row > 0 && std::isnan(mm[row]))
      refuse(fmt::format("the running total falls to {}, which is neither a small dip nor a reset; mend it", value));
  }
}

void check_assumed_unit(std::span<const double> mm, const table::Series& series, RainFile& file) {
  const std::span known = mm.subspan(std::isnan(mm[0]) ? 1 : 0);
  const std::string& place = series.column().statements[0].place;
  const double total = std::accumulate(known.begin(), known.end(), 0.0);
  const double hours =
      file.rain.step_h * static_cast<double>(std::ranges::count_if(known, [](double each) { return each > 0; }));
  const auto in_parts = [&](double parts) {
    return std::ranges::all_of(known,
                               [&](double each) { return std::abs(each * parts - std::round(each * parts)) < 1e-6; });
  };
  refuse_whole_noaa_rain(series.name(), total > 0 && in_parts(1), place);
  const bool is_small = total > 0 && total < kSmallStormMm;
  if (total > kUnlikelyShare * world_record_mm(hours) || (is_small && !in_parts(10))) {
    throw InputError(
        fault::kAmbiguous, place,
        fmt::format("found no unit for {:.40}, and {:.4g} mm in {} is too {} to assume mm; give {}, "
                    "such as mm, \"0.1 mm\", in or mm/h",
                    series.name(), total, step_text(hours), is_small ? "little" : "much", option_name("rain_unit")));
  }
  if (const auto caveat = series.find_unit(std::nullopt).caveat) {
    file.warnings.add(*caveat);
  } else if (series.is_guessed() || is_small) {
    file.warnings.add("assumed-unit", place,
                      "taken as the rain in mm; name it rain_mm, or give " + option_name("rain_unit"));
  }
}

}  // namespace

void add_depths(const Rows& rows, const table::Series& series, const RainOptions& options, RainFile& file) {
  std::vector<double>& mm = file.rain.depth_mm.emplace_back(rows.rain);
  const Reading& reading =
      file.readings.emplace_back(to_depths(mm, series, file.rain.step_h, Extent::storm, options.unit, options.kind));
  file.columns.push_back(series.name());
  if (reading.running_total) judge_first_total(rows, mm, options.kind, file);
  refuse_false_depths(rows, mm, series.column(), file.rain.step_h);
  if (reading.unit_source.empty()) check_assumed_unit(mm, series, file);
  const std::span steps = std::span(mm).subspan(rows.start_at_zero() && mm[0] == 0 ? 1 : 0);
  if (!reading.running_total && !options.kind && never_falls(steps)) {
    file.warnings.add("running-total", rows.path,
                      fmt::format("{:.40} never falls, as if it were a running total; it is read as the rain in "
                                  "each step, unless you give {} cumulative",
                                  series.name(), option_name("rain_kind")));
  }
}

}  // namespace spate::rain
