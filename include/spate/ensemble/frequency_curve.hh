// Quantiles, and their sampling intervals, from a histogram.
#pragma once

#include <cstdint>
#include <vector>

#include "spate/core/numerics.hh"
#include "spate/ensemble/histogram.hh"

namespace spate {

/// A value and its 95% sampling interval, which is NaN where too few events back it.
struct Estimate {
  double value = kNan, lower = kNan, upper = kNan;
};

/// The variance of the mean of the replicates' results.
double variance_of_mean(const PerReplicate& results);

class FrequencyCurve {
 public:
  explicit FrequencyCurve(const Histogram& histogram);

  /// The value that one event exceeds with probability p. Zero for p of 1 or more.
  [[nodiscard]] double value(double p) const;

  /// `value(p)` with its interval, by Woodruff's (1952) method.
  [[nodiscard]] Estimate estimate(double p) const;

  /// An event in the same bin as `value(p)`.
  [[nodiscard]] std::uint64_t event(double p) const;

 private:
  struct Noise {
    double variance;      ///< of the log odds of exceeding `value(p)`
    std::size_t backing;  ///< the replicates with an event above it
  };
  [[nodiscard]] Noise noise(double p) const;

  /// The bin in which the exceedance falls to p, and the share of that bin above the point.
  [[nodiscard]] std::pair<std::size_t, double> locate(double p) const;

  std::vector<Histogram::Bin> bins_;
  std::vector<double> from_;  ///< the weight in each bin and all above it, then a zero
  PerReplicate totals_{};
};

}  // namespace spate
