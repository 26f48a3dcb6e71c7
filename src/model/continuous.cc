#include "spate/model/continuous.hh"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "spate/core/units.hh"

namespace spate {

bool is_sound(const Weather& weather) {
  const std::size_t size = weather.rain_mm.size();
  return size > 0 && weather.step.count() > 0 && weather.evaporation_mm.size() == size &&
         (weather.temperature_c.empty() || weather.temperature_c.size() == size);
}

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

bool ContinuousCatchment::operator==(const ContinuousCatchment& other) const {
  const auto numbers = [](const ContinuousCatchment& c) {
    return std::tie(c.model, c.peak_factor, c.event_factor, c.instantaneous_factor, c.tail_shape);
  };
  if (numbers(*this) != numbers(other)) return false;
  if (weather == other.weather || !weather || !other.weather) return weather == other.weather;
  const auto rest = [](const Weather& w) { return std::tie(w.first_end, w.step, w.evaporation_mm, w.temperature_c); };
  const auto is_same = [](float a, float b) { return a == b || (std::isnan(a) && std::isnan(b)); };
  return rest(*weather) == rest(*other.weather) &&
         std::ranges::equal(weather->rain_mm, other.weather->rain_mm, is_same);
}

std::optional<double> averaging_h(const ContinuousCatchment& catchment) {
  const double hours = step_h(*catchment.weather);
  return hours > 1 && !catchment.instantaneous_factor ? std::optional(hours) : std::nullopt;
}

std::string mean_over(double hours) { return hours == 24 ? "daily mean" : fmt::format("{:g}-hour mean", hours); }

}  // namespace spate
