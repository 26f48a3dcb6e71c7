// What may be wrong with a continuous calibration, in the order in which it matters.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "spate/records/weather.hh"
#include "workflows/analyse/continuous.hh"

namespace spate::record_analysis {
namespace {

/// Snow holds water back in winter and lets it go in spring. This is the lesser of the two, as shares of the gauged
/// runoff that the model puts in the wrong season, for the thaw that makes it greatest.
double thaw_share(const ContinuousFit& fit, Hemisphere hemisphere) {
  constexpr int kYearDays = 365, kWinterDays = 120, kThawDays = 75;
  constexpr int kFirstThaw = 45, kLastThaw = 120, kThawStep = 15;  // days of the northern year
  const PairedSums sums = paired_sums(fit.gauged_mm, fit.run.flow_mm);
  std::array<double, kYearDays> missed{};
  for (const std::size_t i : gauged_steps(fit.gauged_mm)) {
    const int day = day_of_year(start_of(*fit.weather, i)) + (hemisphere == Hemisphere::south ? kYearDays / 2 : 0);
    missed.at(day % kYearDays) += fit.gauged_mm[i] / sums.observed - fit.run.flow_mm[i] / sums.modelled;
  }
  const auto sum_over = [&](int first, int days) {
    double sum = 0;
    for (int day = first; day < first + days; ++day) sum += missed.at((day + kYearDays) % kYearDays);
    return sum;
  };
  double share = 0;
  for (int thaw = kFirstThaw; thaw <= kLastThaw; thaw += kThawStep)
    share = std::max(share, std::min(-sum_over(thaw - kWinterDays, kWinterDays), sum_over(thaw, kThawDays)));
  return share;
}

void warn_of_snow(const ContinuousFit& fit, const Record& record, Warnings& warnings) {
  constexpr double kSnowyShare = 0.12;  // rivers without snow stay below it, and those of high mountains pass 0.25
  if (fit.has_temperature) return;
  const double share = thaw_share(fit, hemisphere_of(record, record.evaporation_mm));
  if (share <= kSnowyShare) return;
  warnings.add(
      "snow-without-temperature", "",
      fmt::format(
          "this looks like a river with snow: {:.0f}% of its runoff comes in spring, where the model puts it in "
          "winter. Without temperatures the model has no snow, and its floods may be far off; give {}",
          100 * share, option_name("temperature")));
}

void warn_of_balance(const ContinuousFit& fit, Warnings& warnings) {
  // The stores may hold this much more at one end of the gauged years than at the other.
  constexpr double kStorageMm = 100;
  constexpr double kMostExchangeShare = 1.0 / 3;
  double rain_mm = 0, runoff_mm = 0, potential_mm = 0;
  for (const std::size_t i : gauged_steps(fit.gauged_mm)) {
    rain_mm += fit.weather->rain_mm[i];
    runoff_mm += fit.gauged_mm[i];
    potential_mm += fit.weather->evaporation_mm[i];
  }
  const double years = fit.check.gauged_years;
  const double exchanged = fit.run.balance.exchange_mm / fit.run.balance.water_mm;
  std::string cause;
  if (runoff_mm > rain_mm + kStorageMm) {
    cause = "more runs off than falls";
  } else if (rain_mm - runoff_mm > potential_mm + kStorageMm + kMostExchangeShare / 2 * rain_mm) {
    cause = "far more is lost than could evaporate";
  } else if (std::abs(exchanged) > kMostExchangeShare) {
    cause = fmt::format("the model must {} {:.0f}% of the rain {} groundwater", exchanged > 0 ? "add" : "lose",
                        100 * std::abs(exchanged), exchanged > 0 ? "from" : "to");
  } else {
    return;
  }
  warnings.add(
      "open-water-balance", "",
      fmt::format(
          "the water balance does not close: {}. A gauged year has {:.0f} mm of rain, {:.0f} mm of runoff and "
          "{:.0f} mm of potential evaporation. Check the area, the units, and that the rain is that of the whole "
          "catchment",
          cause, rain_mm / years, runoff_mm / years, potential_mm / years));
}

void warn_of_unseen_years(const ContinuousFit& fit, Warnings& warnings) {
  constexpr double kMostPeakErrorPercent = 50;
  if (fit.unseen.empty()) {
    warnings.add(
        "short-gauge", "",
        fmt::format("{:.1f} years of flow are too few to check the model on years that it did not see, and may hold no "
                    "real flood; three years or more are better",
                    fit.check.gauged_years));
    return;
  }
  const auto size = [](const UnseenYears& test) { return std::abs(std::log1p(test.peak_error_percent / 100)); };
  const UnseenYears worst = std::ranges::max(fit.unseen, {}, size);
  if (size(worst) <= std::log1p(kMostPeakErrorPercent / 100)) return;
  warnings.add(
      "poor-on-unseen-years", "",
      fmt::format("calibrated on one half of the gauged years, the model is {:.0f}% too {} on the floods of the other. "
                  "Other years of flow could move the design floods as much",
                  std::abs(worst.peak_error_percent), worst.peak_error_percent > 0 ? "high" : "low"));
}

void warn_of_rain_gaps(const Weather& weather, Warnings& warnings) {
  constexpr double kMostGapShare = 0.05;
  const double share =
      1 - years_of_rain(weather) * kMeanYearH / step_h(weather) / static_cast<double>(weather.rain_mm.size());
  if (share <= kMostGapShare) return;
  warnings.add("rain-gaps", "",
               fmt::format("{:.0f}% of the rain is missing, in one gauge or more. A storm that a gap cuts counts with "
                           "the rain that is known, so many short gaps make the floods too low; fill them from a "
                           "nearby gauge if you can",
                           100 * share));
}

}  // namespace

Warnings calibration_warnings(const ContinuousFit& fit, const Record& record) {
  Warnings warnings = fit.check.warnings;
  warn_of_snow(fit, record, warnings);
  warn_of_balance(fit, warnings);
  warn_of_unseen_years(fit, warnings);
  if (const auto& keys = fit.calibration.at_bounds; !keys.empty()) {
    warnings.add(
        "parameter-at-bound", "",
        fmt::format("the best fit has {} at the end of the range that is searched. The model may be making up for "
                    "something that it lacks, such as snow, a reservoir or missing rain",
                    fmt::join(keys, " and ")));
  }
  warn_of_rain_gaps(*fit.weather, warnings);
  return warnings;
}

}  // namespace spate::record_analysis
