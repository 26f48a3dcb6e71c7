// Whether a record's amounts can be believed.
// Inches read as millimetres make a desert, and tenths of a millimetre make one of the wettest places on earth.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formats/rain/form.hh"
#include "formats/record/part.hh"
#include "spate/core/error.hh"
#include "spate/core/units.hh"
#include "spate/records/quality.hh"

namespace spate {
namespace record {
namespace {

constexpr double kLowRunoffShare = 0.03;  ///< of the rain; less suggests a wrong unit or area

/// Snow and groundwater can give back a few hundred millimetres, so a short record may shed more than its rain.
constexpr double kStoredMm = 300;

/// The rain of a year is not believed above that of the wettest places, nor below a desert's unless its unit is given.
constexpr double kWettestYearMm = 13'000, kDriestYearMm = 150;
constexpr double kFewestYearsJudged = 0.9;  ///< less than a year may be all of one season
constexpr double kFewestDaysJudged = 2;     ///< of numbers that have no hundredths

/// A shorter record may hold one great storm beside its share of a year, and is seldom kept for less than a small one.
constexpr double kGreatStormMm = 500, kLeastStormMm = 10;

/// Whole numbers are likelier tenths above this in a year. So they are above half of it, if the mean of many wet days
/// is more than the wet tropics have.
constexpr double kWholeYearMm = 3000, kWholeWetDayMm = 30, kManyWetDays = 20;

struct RainSums {
  double total_mm = 0, years = 0, wet_days = 0;
  bool is_whole = true, is_in_tenths = true;

  explicit RainSums(const Part& rain) {
    const double impossible_mm = world_record_mm(in_hours(rain.step)), step_years = in_hours(rain.step) / kMeanYearH;
    const auto is_multiple = [](double count) { return std::abs(count - std::round(count)) < 1e-6; };
    std::optional<std::chrono::sys_days> last_wet;
    for (std::size_t i = 0; i < rain.values.size(); ++i) {
      const double mm = rain.values[i];
      years += std::isnan(mm) ? 0 : step_years;
      if (!(mm > 0)) continue;
      total_mm += std::min(mm, impossible_mm);
      is_whole = is_whole && is_multiple(mm);
      is_in_tenths = is_in_tenths && is_multiple(10 * mm);
      const auto day = std::chrono::floor<std::chrono::days>(rain.end_of(i));
      wet_days += last_wet == day ? 0 : 1;
      last_wet = day;
    }
  }

  [[nodiscard]] double days() const { return years * kMeanYearH / 24; }
  [[nodiscard]] bool is_short() const { return years <= kFewestYearsJudged; }

  [[nodiscard]] bool seems_inches() const {
    if (!is_short()) return total_mm < kDriestYearMm * years;
    if (total_mm == 0 || (is_in_tenths && days() < kFewestDaysJudged)) return false;
    return total_mm < std::max(kLeastStormMm, kDriestYearMm * years);
  }

  [[nodiscard]] bool seems_tenths() const {
    const bool heavy_days = wet_days >= kManyWetDays && total_mm > kWholeWetDayMm * wet_days;
    return is_whole && (total_mm > kWholeYearMm * years + (is_short() ? kGreatStormMm : 0) ||
                        (heavy_days && total_mm > kWholeYearMm / 2 * years));
  }

  [[nodiscard]] InputError refusal(const Part& rain, std::string_view advice) const {
    const std::string amount = is_short() ? fmt::format("{:.4g} mm of rain in {:.3g} days", total_mm, days())
                                          : fmt::format("{:.0f} mm of rain a year", total_mm / years);
    return {fault::kBadValue, rain.reading.file, fmt::format("{:.40} comes to {}; {}", rain.name, amount, advice)};
  }
};

}  // namespace

void check_assumed_mm(const Part& rain) {
  const RainSums sums(rain);
  const std::string unit = option_name("rain_unit");
  if (sums.seems_inches())
    throw sums.refusal(rain, fmt::format("give {0} in if it is in inches, or {0} mm if it is so dry", unit));
  rain::refuse_whole_noaa_rain(rain.name, sums.is_whole && sums.total_mm > 0, rain.reading.file);
  if (sums.seems_tenths()) {
    throw sums.refusal(rain, fmt::format("it has no unit and only whole numbers, so give {0} \"0.1 mm\" if they are "
                                         "tenths, {0} \"0.01 in\" if hundredths of an inch, or else {0} mm",
                                         unit));
  }
}

void check_rain_total(const Part& rain) {
  const RainSums sums(rain);
  if (!sums.is_short() && sums.total_mm > kWettestYearMm * sums.years)
    throw sums.refusal(rain, "no place has so much, so check the column and " + option_name("rain_unit"));
}

}  // namespace record

Warnings check_record_runoff(const Record& record, const RecordOptions& options, const std::string& path) {
  using spate::record::kLowRunoffShare, spate::record::kStoredMm;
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

}  // namespace spate
