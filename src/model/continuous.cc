#include "spate/model/continuous.hh"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "spate/core/units.hh"

namespace spate {

std::size_t steps_in(const Weather& weather, double duration_h) {
  return static_cast<std::size_t>(std::max(std::round(duration_h / step_h(weather)), 1.0));
}

std::chrono::sys_seconds start_of(const Weather& weather, std::size_t step) {
  return weather.first_end + weather.step * (static_cast<std::chrono::seconds::rep>(step) - 1);
}

int day_of_year(std::chrono::sys_seconds time) {
  const std::chrono::sys_days day = std::chrono::floor<std::chrono::days>(time);
  return static_cast<int>((day - std::chrono::sys_days(std::chrono::year_month_day(day).year() / 1 / 1)).count());
}

double years_of_rain(const Weather& weather) {
  const auto known = std::ranges::count_if(weather.rain_mm, [](float depth) { return !std::isnan(depth); });
  return static_cast<double>(known) * step_h(weather) / kMeanYearH;
}

std::optional<double> averaging_h(const ContinuousCatchment& catchment) {
  const double hours = step_h(*catchment.weather);
  return hours > 1 && !catchment.instantaneous_factor ? std::optional(hours) : std::nullopt;
}

std::string mean_over(double hours) { return hours == 24 ? "daily mean" : fmt::format("{:g}-hour mean", hours); }

}  // namespace spate
