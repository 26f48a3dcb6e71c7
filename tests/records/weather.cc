#include "spate/records/weather.hh"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "spate/core/error.hh"
#include "support/catch.hh"

namespace spate {
namespace {

constexpr std::size_t kYearSteps = 8760;

/// Hourly, from 2001. Evaporation is the hour at which a step ends, plus 100 for each year that has passed.
Record clockwork_record(std::size_t years) {
  using namespace std::chrono;
  const std::size_t steps = years * kYearSteps;
  Record record{.first_end = sys_days(year(2001) / January / 1),
                .gauges = {"rain"},
                .rain_mm = {std::vector<double>(steps, 0.1)},
                .flow_m3s = std::vector<double>(steps, 5)};
  for (std::size_t i = 0; i < steps; ++i) {
    const std::size_t hundreds = i / kYearSteps;
    record.evaporation_mm.push_back(static_cast<double>(i % 24 + 100 * hundreds));
  }
  return record;
}

void make_gap(std::vector<double>& series, std::size_t first, std::size_t steps) {
  std::ranges::fill(std::span(series).subspan(first, steps), kNan);
}

TEST_CASE("a gap in evaporation or temperature takes the mean of its month and hour, and one in rain stays") {
  Record record = clockwork_record(3);
  make_gap(record.evaporation_mm, 0, kYearSteps);
  record.temperature_c.assign(length(record), 10);
  std::ranges::fill(std::span(record.temperature_c).subspan(kYearSteps, std::size_t{31} * 24), -20);
  make_gap(record.temperature_c, 0, kYearSteps);
  make_gap(record.rain_mm[0], 7, 1);
  const Weather weather = weather_of(record, "record");
  CHECK(weather.evaporation_mm[5] == 155);
  CHECK(weather.evaporation_mm[kYearSteps - 1] == 173);
  CHECK(weather.evaporation_mm[kYearSteps + 5] == 105);
  CHECK(weather.temperature_c[5] == -5);
  CHECK(weather.temperature_c[std::size_t{31} * 24] == 10);
  CHECK(std::isnan(weather.rain_mm[7]));
}

TEST_CASE("weather needs a year of rain, and evaporation in every month") {
  Record record = clockwork_record(1);
  CHECK(weather_of(record, "record").temperature_c.empty());
  make_gap(GENERATE(true, false) ? record.rain_mm[0] : record.evaporation_mm, 0, std::size_t{31} * 24);
  CHECK_THROWS_AS(weather_of(record, "record"), InputError);
}

TEST_CASE("gauged depths leave out a gap in the rain, and as long again up to 90 days") {
  Record record = clockwork_record(2);
  make_gap(record.rain_mm[0], 10, 3);
  make_gap(record.flow_m3s, 50, 1);
  make_gap(record.rain_mm[0], 100, 5000);
  const std::vector<float> depths = gauged_depths(record, 36);
  const std::vector<std::size_t> steps = gauged_steps(depths);
  CHECK(depths[0] == Approx(0.5));
  CHECK(steps[9] == 9);
  CHECK(steps[10] == 16);
  CHECK(std::isnan(depths[50]));
  CHECK(steps[100 - 6 - 1] == 5100 + 90 * 24);
  record.flow_m3s.clear();
  CHECK(gauged_depths(record, 36).empty());
}

TEST_CASE("seasonal evaporation has its yearly total, and shows its hemisphere") {
  const Record record = clockwork_record(1);
  const Hemisphere hemisphere = GENERATE(Hemisphere::north, Hemisphere::south);
  const std::vector<double> series = seasonal_evaporation(record, hemisphere, 600);
  CHECK(std::accumulate(series.begin(), series.end(), 0.0) == Approx(600).epsilon(0.002));
  CHECK((series[kYearSteps / 2] > series[0]) == (hemisphere == Hemisphere::north));
  CHECK(hemisphere_of(record, series) == hemisphere);
}

}  // namespace
}  // namespace spate
