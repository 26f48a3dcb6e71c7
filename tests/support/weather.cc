#include "support/weather.hh"

#include <fmt/format.h>

#include <cmath>
#include <numbers>
#include <random>

#include "spate/core/numerics.hh"
#include "spate/core/units.hh"

namespace spate::testing {
namespace {

constexpr SoilModel kLeastLikely{20, -16, 3, 0.025, 0, 1, 0, 0.5, 0.5, -5};
constexpr SoilModel kMostLikely{3000, 3.6, 3000, 150, 48, 6, 3, 2, 2.5, 5};

/// From 0 to 1, and the same with any standard library.
class EvenDraws {
 public:
  double operator()() { return (static_cast<double>(engine_()) + 0.5) * 0x1p-32; }

 private:
  std::mt19937 engine_{1};  // NOLINT(cert-msc*): a test must be repeatable
};

/// Every combination of the ends of the first five parameters. Each of the rest meets both ends of any other.
std::vector<SoilModel> corners(const SoilModel& low, const SoilModel& high) {
  std::vector<SoilModel> models(32);
  for (std::size_t corner = 0; corner < models.size(); ++corner) {
    for (std::size_t i = 0; i < schema::kSoilParameters.size(); ++i) {
      const std::size_t bit = i < 5 ? corner >> i : (corner >> (i - 5)) ^ (corner >> ((i - 4) % 5));
      const auto value = schema::kSoilParameters.at(i).value;
      models[corner].*value = (bit % 2 == 0 ? low : high).*value;
    }
  }
  return models;
}

}  // namespace

Weather made_up_weather(const Climate& climate) {
  using namespace std::chrono;
  Weather weather{.first_end = sys_days(year(2001) / January / 1) + climate.step, .step = climate.step};
  const double hours = step_h(weather);
  EvenDraws even;
  double mm_h = 0;
  for (std::size_t i = 0; i < steps_in(weather, climate.years * kMeanYearH); ++i) {
    const double hour = static_cast<double>(i) * hours, winter = std::cos(2 * std::numbers::pi * hour / kMeanYearH);
    if (even() < hours / (mm_h > 0 ? 36 : 100)) mm_h = mm_h > 0 ? 0 : -0.45 * std::log(even());
    const double rain_mm = -mm_h * hours * std::log(even()), celsius = 1 - 8 * winter + 8 * even();
    weather.rain_mm.push_back(static_cast<float>(climate.gaps && std::fmod(hour, 2000) > 1850 ? kNan : rain_mm));
    weather.evaporation_mm.push_back(static_cast<float>(0.07 * hours * (1 - 0.8 * winter)));
    if (climate.snow) weather.temperature_c.push_back(static_cast<float>(celsius));
  }
  return weather;
}

std::vector<SoilModel> random_soil_models(std::size_t count) {
  EvenDraws even;
  std::vector<SoilModel> models(count);
  for (SoilModel& model : models) {
    for (const schema::SoilParameter& each : schema::kSoilParameters) {
      const double low = kLeastLikely.*each.value, high = kMostLikely.*each.value;
      model.*each.value = low > 0 ? low * std::pow(high / low, even()) : std::lerp(low, high, even());
    }
  }
  return models;
}

std::vector<SoilModel> extreme_soil_models() { return corners(kLeastLikely, kMostLikely); }

std::vector<SoilModel> outermost_soil_models() {
  SoilModel low, high;
  for (const schema::SoilParameter& each : schema::kSoilParameters) {
    low.*each.value = each.input.range.min;
    high.*each.value = each.input.range.max;
  }
  return corners(low, high);
}

std::string describe(const Climate& climate) {
  return fmt::format("{} years in steps of {} min, snow {}, gaps {}", climate.years, climate.step.count(), climate.snow,
                     climate.gaps);
}

std::string describe(const SoilModel& model) {
  std::string text;
  for (const schema::SoilParameter& each : schema::kSoilParameters)
    text += fmt::format("{} {:.4g}; ", each.input.key, model.*each.value);
  return text;
}

}  // namespace spate::testing
