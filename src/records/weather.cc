#include "spate/records/weather.hh"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <string_view>

#include "spate/core/error.hh"
#include "spate/core/units.hh"
#include "spate/records/quality.hh"
#include "spate/stats/efficiency.hh"

namespace spate {
namespace {

std::vector<float> with_gaps_filled(const Record& record, std::span<const double> series, std::string_view name,
                                    const std::string& path) {
  std::vector<float> filled(series.begin(), series.end());
  if (std::ranges::none_of(series, [](double value) { return std::isnan(value); })) return filled;
  const auto month_and_hour = [&](std::size_t step) {
    const auto time = end_of(record, step);
    const auto day = std::chrono::floor<std::chrono::days>(time);
    return 24 * (unsigned{std::chrono::year_month_day(day).month()} - 1) + (time - day) / std::chrono::hours(1);
  };
  std::array<double, std::size_t{12} * 24> sums{}, counts{};
  for (std::size_t i = 0; i < series.size(); ++i) {
    if (std::isnan(series[i])) continue;
    sums.at(month_and_hour(i)) += series[i];
    counts.at(month_and_hour(i)) += 1;
  }
  for (std::size_t i = 0; i < series.size(); ++i) {
    if (!std::isnan(series[i])) continue;
    if (counts.at(month_and_hour(i)) == 0) {
      throw InputError(fault::kTooFew, path,
                       fmt::format("the {} is missing at {}, and at that hour of that month in every year; give at "
                                   "least one whole year of it",
                                   name, time_text(end_of(record, i))));
    }
    filled[i] = static_cast<float>(sums.at(month_and_hour(i)) / counts.at(month_and_hour(i)));
  }
  return filled;
}

/// 1 on 4 July, and −1 half a year later.
double northern_summer(const Record& record, std::size_t step) {
  constexpr int kPeakDay = 185;
  return std::cos(2 * std::numbers::pi * (day_of_year(end_of(record, step)) - kPeakDay) * 24 / kMeanYearH);
}

}  // namespace

Weather weather_of(const Record& record, const std::string& path) {
  constexpr double kShortestYears = 365 * 24 / kMeanYearH;
  if (record.evaporation_mm.empty())
    throw InputError(fault::kMissing, path, "has no potential evaporation, which the soil model needs");
  const std::vector<double> rain_mm = mean_rain_mm(record);
  Weather weather{record.first_end, record.step, {rain_mm.begin(), rain_mm.end()}, {}, {}};
  if (years_of_rain(weather) < kShortestYears) {
    throw InputError(fault::kTooFew, path,
                     fmt::format("found {:.2f} years of rain; the soil model needs at least one, and 20 are better",
                                 years_of_rain(weather)));
  }
  weather.evaporation_mm = with_gaps_filled(record, record.evaporation_mm, "evaporation", path);
  weather.temperature_c = with_gaps_filled(record, record.temperature_c, "temperature", path);
  return weather;
}

std::vector<float> gauged_depths(const Record& record, double area_km2) {
  constexpr double kLongestMemoryH = 90 * 24;  // a season
  const auto longest = static_cast<std::size_t>(kLongestMemoryH / step_h(record));
  const std::vector<double> rain_mm = mean_rain_mm(record);
  std::vector<float> depths(record.flow_m3s.size());
  for (std::size_t i = 0, unsure = 0; i < depths.size(); ++i) {
    const bool in_gap = std::isnan(rain_mm[i]);
    const double flow_m3s = in_gap || unsure > 0 ? kNan : record.flow_m3s[i];
    depths[i] = static_cast<float>(flow_m3s / m3s_per_mm(area_km2, step_h(record)));
    unsure = in_gap ? std::min(unsure + 1, longest) : std::max<std::size_t>(unsure, 1) - 1;
  }
  return depths;
}

std::vector<std::size_t> gauged_steps(std::span<const float> gauged_mm) {
  std::vector<std::size_t> steps;
  for (std::size_t i = 0; i < gauged_mm.size(); ++i) {
    if (!std::isnan(gauged_mm[i])) steps.push_back(i);
  }
  return steps;
}

double gauged_years(const Weather& weather, std::span<const float> gauged_mm) {
  const auto known = std::ranges::count_if(gauged_mm, [](float depth) { return !std::isnan(depth); });
  return static_cast<double>(known) * step_h(weather) / kMeanYearH;
}

double frozen_share(const Record& record) {
  const std::vector<double> rain_mm = mean_rain_mm(record);
  double frozen_mm = 0, all_mm = 0;
  for (std::size_t i = 0; i < record.temperature_c.size(); ++i) {
    if (std::isnan(rain_mm[i] + record.temperature_c[i])) continue;
    all_mm += rain_mm[i];
    if (record.temperature_c[i] < 0) frozen_mm += rain_mm[i];
  }
  return all_mm > 0 ? frozen_mm / all_mm : 0;
}

double missing_temperature_share(const Record& record) {
  const std::vector<double> rain_mm = mean_rain_mm(record);
  double missing = 0, known = 0;
  for (std::size_t i = 0; i < record.temperature_c.size(); ++i) {
    if (std::isnan(rain_mm[i])) continue;
    (std::isnan(record.temperature_c[i]) ? missing : known) += 1;
  }
  return missing / std::max(missing + known, 1.0);
}

Hemisphere hemisphere_of(const Record& record, std::span<const double> series) {
  PairedSums sums;
  for (std::size_t i = 0; i < series.size(); ++i) {
    if (!std::isnan(series[i])) sums.add(northern_summer(record, i), series[i]);
  }
  return efficiency(sums).correlation < 0 ? Hemisphere::south : Hemisphere::north;
}

std::vector<double> seasonal_evaporation(const Record& record, Hemisphere hemisphere, double yearly_mm) {
  constexpr double kAmplitude = 0.7;  // of the mean: between the 1 of Britain and the 0.5 of southern Australia
  const double amplitude = hemisphere == Hemisphere::north ? kAmplitude : -kAmplitude;
  std::vector<double> evaporation_mm(length(record));
  for (std::size_t i = 0; i < evaporation_mm.size(); ++i)
    evaporation_mm[i] = yearly_mm * step_h(record) / kMeanYearH * (1 + amplitude * northern_summer(record, i));
  return evaporation_mm;
}

}  // namespace spate
