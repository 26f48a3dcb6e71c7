#include "spate/records/cores.hh"

#include <algorithm>
#include <cmath>
#include <functional>

#include "spate/core/expect.hh"
#include "spate/records/storms.hh"

namespace spate {
namespace {

/// The part with the highest ratio, if that is above `floor`. A storm shorter than any core is padded with dry steps.
Core core_of(std::span<const double> rain_mm, Stretch storm, const TwoYearDepths& two_year, double floor) {
  std::vector<double> fallen_mm{0};
  for (const double depth : within(rain_mm, storm)) fallen_mm.push_back(fallen_mm.back() + depth);
  fallen_mm.resize(std::max(fallen_mm.size(), two_year.fewest_steps + 1), fallen_mm.back());
  Core best{.storm = storm};
  for (std::size_t i = 0; i < two_year.depth_mm.size(); ++i) {
    const std::size_t steps = two_year.fewest_steps + i;
    const double reference_mm = two_year.depth_mm[i];
    if (steps >= fallen_mm.size() || fallen_mm.back() < reference_mm * std::max(floor, best.ratio)) break;
    for (std::size_t first = 0; first + steps < fallen_mm.size(); ++first) {
      const double depth_mm = fallen_mm[first + steps] - fallen_mm[first];
      if (depth_mm <= best.ratio * reference_mm * (1 + 1e-9)) continue;  // of equals the first, whatever the rounding
      best = {storm, {storm.first + first, storm.first + first + steps}, depth_mm, depth_mm / reference_mm};
    }
  }
  return best;
}

/// A storm longer than any core is judged by its parts alone.
double whole_ratio(std::span<const double> rain_mm, Stretch storm, const TwoYearDepths& two_year) {
  const std::size_t place = std::max(storm.end - storm.first, two_year.fewest_steps) - two_year.fewest_steps;
  return place < two_year.depth_mm.size() ? storm_depth_mm(rain_mm, storm) / two_year.depth_mm[place] : 0;
}

}  // namespace

Stretch core_lengths(const CoreRule& rule, double step_h) {
  const double fewest = std::max(1.0, std::ceil(rule.shortest_h / step_h - 1e-6));
  const double most = std::max(fewest, std::floor(rule.longest_h / step_h + 1e-6));
  return {static_cast<std::size_t>(fewest), static_cast<std::size_t>(most) + 1};
}

Cores find_cores(std::span<const double> rain_mm, double years, const TwoYearDepths& two_year, const CoreRule& rule) {
  Cores cores;
  for (const Stretch& storm : complete_storms(rain_mm, two_year.step_h, rule.dry_h)) {
    ++cores.storms;
    const Core core = core_of(rain_mm, storm, two_year, std::min(rule.storm_ratio, rule.part_ratio));
    const bool significant = core.ratio >= rule.part_ratio || whole_ratio(rain_mm, storm, two_year) >= rule.storm_ratio;
    if (!significant || core.ratio == 0 || core.steps.end > rain_mm.size()) continue;
    if (!std::isnan(storm_depth_mm(rain_mm, core.steps))) cores.kept.push_back(core);
  }
  cores.significant = cores.kept.size();
  std::ranges::stable_sort(cores.kept, std::greater(), &Core::ratio);
  cores.kept.resize(std::min(cores.significant, static_cast<std::size_t>(std::lround(rule.per_year * years))));
  std::ranges::sort(cores.kept, {}, [](const Core& core) { return core.steps.first; });
  return cores;
}

Distribution core_durations(std::span<const Core> cores, const TwoYearDepths& two_year) {
  SPATE_EXPECT(!cores.empty() && !two_year.depth_mm.empty());
  const double shortest_h = static_cast<double>(two_year.fewest_steps) * two_year.step_h;
  const double range_h = static_cast<double>(two_year.depth_mm.size() - 1) * two_year.step_h;
  double steps = 0;
  for (const Core& core : cores)
    steps += static_cast<double>(core.steps.end - core.steps.first - two_year.fewest_steps);
  const double beyond_h = steps * two_year.step_h / static_cast<double>(cores.size());
  if (beyond_h < 0.1 * shortest_h) return shortest_h + beyond_h;  // nearly all are as short as can be
  // The mean of the cut distribution rises with the scale, towards the middle of the range.
  double low = beyond_h, high = 100 * range_h;
  while (high > low * (1 + 1e-9)) {
    const double scale = std::sqrt(low * high);
    (scale - range_h / std::expm1(range_h / scale) < beyond_h ? low : high) = scale;
  }
  return Exponential{low, {shortest_h, shortest_h + range_h}};
}

Choice recorded_durations(std::span<const Core> cores, double step_h) {
  Choice durations;
  for (const Core& core : cores)
    durations.values.push_back(static_cast<double>(core.steps.end - core.steps.first) * step_h);
  std::ranges::sort(durations.values);
  return durations;
}

bool fits_durations(std::span<const Core> cores, double step_h, const Distribution& durations) {
  const std::vector<double> recorded_h = recorded_durations(cores, step_h).values;
  const auto count = static_cast<double>(cores.size());
  const double band = 1.094 / (std::sqrt(count) + 0.26 + 0.5 / std::sqrt(count)) + 0.2 / count;  // Stephens (1974)
  for (std::size_t i = 0; i < recorded_h.size(); ++i) {
    const double low = static_cast<double>(i + 1) / count - band, high = static_cast<double>(i) / count + band;
    // A duration is known to half a step.
    if (low > 0 && recorded_h[i] + step_h / 2 < quantile(durations, low)) return false;
    if (high < 1 && recorded_h[i] - step_h / 2 > quantile(durations, high)) return false;
  }
  return true;
}

}  // namespace spate
