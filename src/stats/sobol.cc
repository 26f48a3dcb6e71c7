#include "spate/stats/sobol.hh"

#include <algorithm>
#include <boost/random/sobol.hpp>
#include <cmath>
#include <numeric>
#include <random>

#include "spate/core/expect.hh"

namespace spate {
namespace {

/// The points in the order of their coordinates.
std::vector<std::uint32_t> rising_order(const std::vector<std::uint64_t>& coordinates) {
  std::vector<std::uint32_t> order(coordinates.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::uint32_t point) { return coordinates[point]; });
  return order;
}

/// From the points that `takes`. It leaves the errors out.
template <class Takes>
SobolIndices indices_from(std::span<const double> first, std::span<const double> second, std::span<const double> mixed,
                          const Takes& takes) {
  constexpr double kRoundingSd = 1e-6;  // as a share of the mean
  double count = 0, mean = 0;
  for (std::size_t i = 0; i < first.size(); ++i) {
    if (!takes(i)) continue;
    count += 2;
    mean += first[i] + second[i];
  }
  mean /= count;
  double squares = 0, shared = 0, moved = 0;
  for (std::size_t i = 0; i < first.size(); ++i) {
    if (!takes(i)) continue;
    squares += std::pow(first[i] - mean, 2) + std::pow(second[i] - mean, 2);
    shared += (second[i] - mean) * (mixed[i] - first[i]);
    moved += std::pow(mixed[i] - first[i], 2);
  }
  if (!(squares > count * std::pow(kRoundingSd * mean, 2))) return {};
  return {2 * shared / squares, moved / squares};
}

}  // namespace

std::vector<std::vector<std::uint32_t>> sobol_ranks(std::size_t dimensions, std::size_t count, std::uint64_t seed) {
  SPATE_EXPECT(dimensions > 0);
  std::mt19937_64 shifts(seed);
  std::vector<std::vector<std::uint64_t>> coordinates;
  for (std::size_t d = 0; d < dimensions; ++d) coordinates.emplace_back(count, shifts());
  boost::random::sobol_engine<std::uint64_t, 64> engine(dimensions);
  for (std::size_t point = 1; point < count; ++point) {  // Boost skips the origin
    for (std::vector<std::uint64_t>& each : coordinates) each[point] ^= engine();
  }
  const std::vector<std::uint32_t> points = rising_order(coordinates.front());
  std::vector<std::vector<std::uint32_t>> ranks;
  for (const std::vector<std::uint64_t>& each : coordinates) {
    std::vector<std::uint64_t> sorted(count);
    std::ranges::transform(points, sorted.begin(), [&](std::uint32_t point) { return each[point]; });
    std::vector<std::uint32_t>& rank = ranks.emplace_back(count);
    for (std::uint32_t next = 0; const std::uint32_t point : rising_order(sorted)) rank[point] = next++;
  }
  return ranks;
}

// The errors are a jackknife's over groups of every eighth point, each of which is a Sobol sample of its own. Together
// the groups are more even than independent ones would be, so the errors are on the high side.
SobolIndices sobol_indices(std::span<const double> first, std::span<const double> second,
                           std::span<const double> mixed) {
  SPATE_EXPECT(second.size() == first.size() && mixed.size() == first.size());
  constexpr std::size_t kGroups = 8;
  SobolIndices all = indices_from(first, second, mixed, [](std::size_t /*point*/) { return true; });
  if (first.size() < kGroups) return all;
  double first_squares = 0, total_squares = 0;
  for (std::size_t group = 0; group < kGroups; ++group) {
    const SobolIndices rest =
        indices_from(first, second, mixed, [=](std::size_t point) { return point % kGroups != group; });
    first_squares += std::pow(rest.first_order - all.first_order, 2);
    total_squares += std::pow(rest.total_order - all.total_order, 2);
  }
  all.first_order_error = std::sqrt(first_squares * (kGroups - 1) / kGroups);
  all.total_order_error = std::sqrt(total_squares * (kGroups - 1) / kGroups);
  return all;
}

}  // namespace spate
