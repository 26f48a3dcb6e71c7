#include "spate/records/storms.hh"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "spate/core/expect.hh"

namespace spate {
namespace {

std::size_t dry_steps(double step_h, double dry_h) {
  return static_cast<std::size_t>(std::max(1.0, std::ceil(dry_h / step_h - 1e-9)));
}

}  // namespace

std::vector<Stretch> complete_storms(std::span<const double> rain_mm, double step_h, double dry_h) {
  SPATE_EXPECT(step_h > 0);
  const std::size_t dry = dry_steps(step_h, dry_h);
  std::vector<Stretch> storms;
  bool open = false;
  for (std::size_t i = 0; i < rain_mm.size(); ++i) {
    if (std::isnan(rain_mm[i])) open = false;
    if (!(rain_mm[i] > 0)) continue;
    if (!open || i - storms.back().end >= dry) storms.push_back({i, i});
    storms.back().end = i + 1;
    open = true;
  }
  return storms;
}

bool is_whole(std::span<const double> rain_mm, Stretch storm, double step_h, double dry_h) {
  const std::size_t dry = dry_steps(step_h, dry_h);
  return storm.first >= dry && storm.end + dry <= rain_mm.size() &&
         !std::isnan(storm_depth_mm(rain_mm, {storm.first - dry, storm.end + dry}));
}

double storm_depth_mm(std::span<const double> rain_mm, Stretch storm) {
  const std::span<const double> rain = within(rain_mm, storm);
  return std::accumulate(rain.begin(), rain.end(), 0.0);
}

std::vector<double> equal_time_shares(std::span<const double> rain_mm, std::size_t parts) {
  SPATE_EXPECT(!rain_mm.empty() && parts > 0);
  const std::size_t steps = rain_mm.size();
  const double whole = storm_depth_mm(rain_mm, {0, steps}) * static_cast<double>(parts);
  std::vector<double> shares(parts);
  // Time is counted in ticks, of which a step has `parts` and a part has `steps`.
  for (std::size_t tick = 0; tick < steps * parts; ++tick) shares[tick / steps] += rain_mm[tick / parts] / whole;
  return shares;
}

}  // namespace spate
