#include "spate/kernels/recorded_storms.hh"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "spate/core/error.hh"
#include "spate/stats/separate_peaks.hh"

namespace spate {
namespace {

constexpr double kStormsApartH = 72;
constexpr double kTailStormsPerYear = 2;
constexpr int kSeasonDays = 30;  // either side
constexpr int kYearDays = 366;

/// Fewer give neither a tail nor a choice of patterns.
constexpr std::size_t kFewestStorms = 10;

/// An event goes on after its storm for as long again, and for at least these hours and these delays. The two delay
/// stores pass their peak after one.
constexpr double kRecessionH = 48, kRecessionDelays = 3;

/// The water in the `steps` from each step.
std::vector<float> window_sums(std::span<const float> water_mm, std::size_t steps) {
  std::vector<double> total(water_mm.size() + 1);
  for (std::size_t i = 0; i < water_mm.size(); ++i) total[i + 1] = total[i] + water_mm[i];
  std::vector<float> sums(water_mm.size());
  for (std::size_t i = 0; i + steps < total.size(); ++i) sums[i] = static_cast<float>(total[i + steps] - total[i]);
  return sums;
}

void group_by_season(RecordedStorms& found, const Weather& weather) {
  const auto day_of = [&](const KeptStorm& storm) { return day_of_year(start_of(weather, storm.first_step)); };
  std::vector<std::pair<int, std::size_t>> days;
  for (std::size_t i = 0; i < found.storms.size(); ++i) {
    days.emplace_back(day_of(found.storms[i]), i);
    days.emplace_back(day_of(found.storms[i]) + kYearDays, i);
  }
  std::ranges::sort(days);
  for (const auto& [day, place] : days) found.by_season.push_back(place);
  const auto before = [&](int day) {
    return static_cast<std::size_t>(std::ranges::lower_bound(days, std::pair(day, std::size_t{0})) - days.begin());
  };
  for (KeptStorm& storm : found.storms) {
    const int opens = (day_of(storm) - kSeasonDays + kYearDays) % kYearDays;
    storm.season_first = before(opens);
    storm.season_size = before(opens + 2 * kSeasonDays + 1) - storm.season_first;
  }
}

}  // namespace

// With the shape given, the scale follows from the mean excess over the threshold.
void fit_tail(RecordedStorms& found, double shape) {
  const std::size_t size = found.storms.size();
  found.tail_size = std::clamp<std::size_t>(std::lround(kTailStormsPerYear * found.years), 1, size - 1);
  double excess_mm = 0;
  for (std::size_t i = 0; i < found.tail_size; ++i)
    excess_mm += found.storms[i].depth_mm - found.storms[found.tail_size].depth_mm;
  found.tail_scale_mm = (1 - shape) * excess_mm / static_cast<double>(found.tail_size);
}

bool share_storms(const Scenario& one, const Scenario& other) {
  return one.continuous && other.continuous && one.continuous->weather == other.continuous->weather &&
         one.continuous->model == other.continuous->model && one.storm.duration_h == other.storm.duration_h &&
         one.simulation.events_per_year == other.simulation.events_per_year;
}

RecordedStorms recorded_storms(const Scenario& scenario, std::uint64_t targets) {
  const ContinuousCatchment& catchment = scenario.continuous.value();
  const Weather& weather = *catchment.weather;
  const double duration_h = median(scenario.storm.duration_h);
  const double recession_h = std::max({duration_h, kRecessionH, kRecessionDelays * catchment.model.delay_h});
  RecordedStorms found{.storm_steps = steps_in(weather, duration_h), .years = years_of_rain(weather)};
  found.event_steps = found.storm_steps + steps_in(weather, recession_h);

  ModelRun run = run_model(weather, catchment.model, targets);
  const std::vector<float> sums = window_sums(run.water_mm, found.storm_steps);
  const auto wanted = std::lround(std::max(kStormsKeptPerYear, scenario.simulation.events_per_year) * found.years);
  for (const std::size_t at : separate_peaks(sums, steps_in(weather, std::max(duration_h, kStormsApartH)), wanted))
    found.storms.push_back({at, sums[at], run.before[at]});
  if (found.storms.size() < kFewestStorms) {
    throw InputError(
        fault::kTooFew, "",
        fmt::format(
            "a scenario has {} separate storms of rain or snowmelt in {:g} h, and at least {} are needed; give a "
            "longer record, a shorter storm.duration_h, or temperatures at which snow melts",
            found.storms.size(), duration_h, kFewestStorms));
  }
  // As many as there are years: any pattern at any depth makes short, sharp showers far too deep.
  found.alike = std::clamp<std::size_t>(std::lround(found.years), kFewestStorms, found.storms.size());
  fit_tail(found, catchment.tail_shape);
  group_by_season(found, weather);
  found.water_mm = std::move(run.water_mm);
  found.evaporation_mm = std::move(run.evaporation_mm);
  for (auto* series : {&found.water_mm, &found.evaporation_mm}) series->resize(series->size() + found.event_steps);
  return found;
}

}  // namespace spate
