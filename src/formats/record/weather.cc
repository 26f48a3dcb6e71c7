// A record's potential evaporation and air temperature. They follow the steps of its rain, and never set them.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formats/record/rows.hh"
#include "formats/table/number.hh"
#include "spate/core/error.hh"
#include "spate/core/numerics.hh"
#include "spate/core/units.hh"

namespace spate::record {
namespace {

/// The values that one step can have.
struct Possible {
  double least, most;
  std::string_view unit;
};
constexpr Possible kPossibleTemperature{kColdestAirC, kHottestAirC, "°C"};
constexpr Possible kPossibleEvaporation{-2, 40, "mm"};  ///< from a night's heaviest dew to a desert pan's worst day

/// The mean evaporation of a day: above that of the hottest deserts, and in a whole year below that of the tundra.
constexpr double kMostEvaporationMmDay = 15, kLeastEvaporationMmDay = 0.2;

/// Nines are a code, but for those that are everyday weather, as 99 °F is and -99 tenths of a degree are.
bool is_weather_code(double written, const FileUnit& unit, bool is_possible) {
  const bool is_frost_in_tenths = written == -99 && unit.scale <= 0.1;
  return table::is_nines(std::abs(written)) && (!is_possible || (written < 0 && !is_frost_in_tenths));
}

/// Codes are gaps, however many. Other impossible values are slips if they are few, and else a wrong unit.
void convert_possible(const Rows& rows, Source& source, const FileUnit& unit, const std::string& unit_option) {
  Part& part = source.part;
  const auto& [least, most, name] = part.quantity == Term::temperature ? kPossibleTemperature : kPossibleEvaporation;
  const double factor = mm_in_step(unit, in_hours(part.step));
  std::size_t kept = 0, dropped = 0, slips = 0;
  std::string first;
  for (std::size_t i = 0; i < part.values.size(); ++i) {
    const double written = part.values[i];
    double& value = part.values[i] = written * factor + unit.zero_c;
    if (std::isnan(value)) continue;
    const bool is_possible = value >= least && value <= most;
    const bool is_code = is_weather_code(written, unit, is_possible);
    if (is_possible && !is_code) {
      ++kept;
      continue;
    }
    if (dropped++ == 0 || (!is_code && slips == 0)) first = fmt::format("{} on line {}", written, part.lines[i]);
    slips += is_code ? 0 : 1;
    source.series.leave_out(is_code ? "a code for a missing value" : "an impossible value", part.lines[i]);
    value = kNan;
  }
  const std::string found = fmt::format("{:.40}, read in {}, has values outside {} to {} {}", source.series.name(),
                                        unit_name(unit), least, most, name);
  if (too_many(slips, kept + slips) || slips > kept) {
    throw InputError(fault::kBadValue, rows.path,
                     fmt::format("{}: {} in all, the first {}; check the column and {}, or name a code with {}", found,
                                 slips, first, unit_option, option_name("missing")));
  }
  if (dropped > 0)
    rows.warn("missing-values", fmt::format("{}, taken as gaps: {} in all, such as {}", found, dropped, first));
}

/// Dew counts as no evaporation.
void settle_evaporation(const Rows& rows, Source& source, const std::string& unit_option) {
  double total_mm = 0, known_days = 0;
  for (double& mm : source.part.values) {
    if (std::isnan(mm)) continue;
    mm = std::max(mm, 0.0);
    total_mm += mm;
    known_days += in_hours(source.part.step) / 24;
  }
  const double mm_day = total_mm / std::max(known_days, 1.0);
  const std::string found = fmt::format("{:.40} comes to {:.3g} mm a day", source.series.name(), mm_day);
  if (mm_day > kMostEvaporationMmDay) {
    throw InputError(fault::kBadValue, rows.path,
                     fmt::format("{}; no place has so much evaporation, so check the column and {}. A day's value in "
                                 "each of its hours is in mm/d",
                                 found, unit_option));
  }
  if (mm_day < kLeastEvaporationMmDay && known_days >= std::floor(kMeanYearH / 24)) {
    rows.warn("little-evaporation",
              fmt::format("{}, less than any catchment has; check its sign and {}", found, unit_option));
  }
}

/// The mean of a part's values from `start` to `end`, each weighted by the time that it has there.
double mean_between(const Part& part, sys_seconds start, sys_seconds end) {
  if (start < part.start() || end > part.end()) return kNan;
  double mean = 0;
  for (auto i = static_cast<std::size_t>((start - part.start()) / part.step); part.end_of(i) - part.step < end; ++i) {
    const seconds shared = std::min(part.end_of(i), end) - std::max(part.end_of(i) - part.step, start);
    mean += part.values[i] * (in_hours(shared) / in_hours(end - start));
  }
  return mean;
}

}  // namespace

void convert_weather(const Rows& rows, Source& source, const table::Wanted& wanted,
                     const std::optional<FileUnit>& given) {
  const table::FoundUnit found = source.series.unit(given);
  const std::string name = source.series.name();
  if (!found.unit) {
    throw InputError(fault::kMissing, source.series.column().statements.front().place,
                     fmt::format("\"{:.40}\" does not name the {}'s unit; give {} {}", name, wanted.noun(),
                                 wanted.unit_option, wanted.usual_units()));
  }
  convert_possible(rows, source, *found.unit, wanted.unit_option);
  if (wanted.quantity == Term::evaporation) {
    settle_evaporation(rows, source, wanted.unit_option);
  } else if (is_other_temperature(table::read_heading(name)) ||
             is_other_temperature(source.series.column().meaning())) {
    rows.warn("other-temperature",
              fmt::format("{:.40} is used as the air's mean temperature, which it seems not to be", name));
  }
  source.part.measure = Measure::mean;
  source.part.reading = source.series.reading(found);
}

void fit_weather(Part& weather, sys_seconds first_end, sys_seconds last_end, seconds step) {
  const double share = weather.quantity == Term::evaporation ? in_hours(step) / in_hours(weather.step) : 1;
  if (weather.start() >= first_end) first_end += step * ((weather.start() - first_end) / step + 1);
  std::vector<double> values;
  std::vector<std::uint32_t> lines;
  for (sys_seconds end = first_end; end <= std::min(last_end, weather.end()); end += step) {
    values.push_back(share * mean_between(weather, end - step, end));
    lines.push_back(weather.lines[static_cast<std::size_t>((end - seconds(1) - weather.start()) / weather.step)]);
  }
  weather.first_end = first_end;
  weather.step = step;
  weather.values = std::move(values);
  weather.lines = std::move(lines);
}

}  // namespace spate::record
