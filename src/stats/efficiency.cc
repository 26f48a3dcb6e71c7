#include "spate/stats/efficiency.hh"

#include <algorithm>
#include <cmath>

namespace spate {

PairedSums paired_sums(std::span<const float> observed, std::span<const float> modelled) {
  PairedSums sums;
  for (std::size_t i = 0; i < observed.size(); ++i) {
    if (!std::isnan(observed[i])) sums.add(observed[i], modelled[i]);
  }
  return sums;
}

Efficiency efficiency(const PairedSums& sums) {
  constexpr double kRounding = 1e-9;  // of a sum of squares, from which the square of the sum is taken
  const double observed = sums.observed_squares - sums.observed * sums.observed / sums.count;
  const double modelled = std::max(sums.modelled_squares - sums.modelled * sums.modelled / sums.count, 0.0);
  const double shared = sums.products - sums.observed * sums.modelled / sums.count;
  if (!(observed > kRounding * sums.observed_squares)) return {};
  Efficiency found{
      .correlation = modelled > 0 ? std::clamp(shared / std::sqrt(observed * modelled), -1.0, 1.0) : 0,
      .sd_ratio = std::sqrt(modelled / observed),
      .mean_ratio = sums.modelled / sums.observed,
      .nash_sutcliffe = 1 - (sums.observed_squares - 2 * sums.products + sums.modelled_squares) / observed};
  found.kling_gupta = 1 - std::hypot(found.correlation - 1, found.sd_ratio - 1, found.mean_ratio - 1);
  return found;
}

}  // namespace spate
