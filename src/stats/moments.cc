#include "stats/moments.hh"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "spate/core/expect.hh"

namespace spate {
namespace {

double mean_of(std::span<const double> values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

}  // namespace

Moments sample_moments(std::span<const double> sample) {
  const auto n = static_cast<double>(sample.size());
  const double mean = mean_of(sample);
  const auto [least, greatest] = std::ranges::minmax(sample);
  const double range = greatest - least;  // cubes of deviations in this unit neither overflow nor vanish
  double squares = 0;
  double cubes = 0;
  for (const double value : sample) {
    const double deviation = (value - mean) / range;
    squares += deviation * deviation;
    cubes += deviation * deviation * deviation;
  }
  const double sd = std::sqrt(squares / (n - 1));
  return {mean, sd * range, n < 3 ? 0 : n * cubes / ((n - 1) * (n - 2) * sd * sd * sd)};
}

LMoments sample_l_moments(std::span<const double> sample) {
  std::vector<double> rising(sample.begin(), sample.end());
  std::ranges::sort(rising);
  const auto n = static_cast<double>(sample.size());
  const double mean = mean_of(sample);
  double second = 0;
  double third = 0;
  double below = 0;
  for (const double value : rising) {
    const double share = below / (n - 1);
    second += (2 * share - 1) * (value - mean) / n;
    if (n > 2) third += (6 * share * ((below - 1) / (n - 2) - 1) + 1) * (value - mean) / n;
    ++below;
  }
  return {mean, second, third / second};
}

double correlation(std::span<const double> xs, std::span<const double> ys) {
  SPATE_EXPECT(xs.size() == ys.size());
  const double mean_x = mean_of(xs);
  const double mean_y = mean_of(ys);
  double xx = 0;
  double xy = 0;
  double yy = 0;
  for (std::size_t i = 0; i < xs.size(); ++i) {
    xx += (xs[i] - mean_x) * (xs[i] - mean_x);
    xy += (xs[i] - mean_x) * (ys[i] - mean_y);
    yy += (ys[i] - mean_y) * (ys[i] - mean_y);
  }
  const double r = xy / (std::sqrt(xx) * std::sqrt(yy));
  return std::isfinite(r) ? std::clamp(r, -1.0, 1.0) : 0;
}

}  // namespace spate
