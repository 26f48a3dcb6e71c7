#include "spate/ensemble/observed.hh"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "spate/core/expect.hh"

namespace spate {

std::vector<double> outside_limits(std::span<const double> floods, const Estimates& limits) {
  std::vector<double> outside(floods.size(), kNan);
  for (std::size_t i = 0; i < floods.size(); ++i) {
    if (limits.lower.at(i) <= limits.upper.at(i)) {
      outside[i] = floods[i] - std::clamp(floods[i], limits.lower[i], limits.upper[i]);
    }
  }
  return outside;
}

std::vector<double> converged_floods(const Estimates& floods) {
  std::vector<double> values = floods.value;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (std::isnan(floods.lower.at(i))) values[i] = kNan;
  }
  return values;
}

std::vector<AepStretch> stretches_outside(std::span<const double> aep, std::span<const double> outside) {
  SPATE_EXPECT(aep.size() == outside.size());
  std::vector<std::size_t> order(aep.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, [&](std::size_t a, std::size_t b) { return aep[a] > aep[b]; });
  std::vector<AepStretch> stretches;
  bool open = false;
  for (const std::size_t i : order) {
    const bool out = std::abs(outside[i]) > 0;
    const bool above = outside[i] > 0;
    if (out && open && stretches.back().above == above) {
      stretches.back().to_aep = aep[i];
    } else if (out) {
      stretches.push_back({above, aep[i], aep[i]});
    }
    open = out;
  }
  return stretches;
}

CurveComparison compare_with_observed(const Observed& observed, std::vector<double> aep, std::vector<double> outside,
                                      std::span<const double> curve_outside) {
  aep.insert(aep.end(), observed.curve_aep.begin(), observed.curve_aep.end());
  outside.insert(outside.end(), curve_outside.begin(), curve_outside.end());
  CurveComparison comparison{stretches_outside(aep, outside)};
  for (std::size_t i = 0; i < aep.size(); ++i) {
    if (std::isnan(outside[i])) continue;
    comparison.from_aep = std::fmax(comparison.from_aep, aep[i]);
    comparison.to_aep = std::fmin(comparison.to_aep, aep[i]);
  }
  return comparison;
}

}  // namespace spate
