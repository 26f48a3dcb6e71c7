// How well a fit follows its sample, and how far its floods can be trusted. All of it is by parametric bootstrap.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "spate/core/numerics.hh"
#include "spate/stats/fit.hh"

namespace spate {

/// The numbers are NaN where they could not be computed, and the fit is then not accepted.
struct TestResult {
  double statistic = kNan;
  double p_value = kNan;
  double critical_5 = kNan;  ///< the statistic's critical value at the 5% level
  bool accepted = false;     ///< p_value > 0.05
};

struct Goodness {
  TestResult chi_square, plot_correlation, kolmogorov_smirnov;
  std::optional<double> aic;  ///< for maximum likelihood only
};

/// Tests a fit against the floods above zero of the sample it was fitted to. The critical values allow for the fitting.
Goodness goodness(const Fit& fit, std::span<const double> sample, std::uint64_t seed = 1);

/// The same tests for very many records, from null distributions that are kept by family, estimator, length and a grid
/// of shapes. A verdict depends on the sample alone, not on what was tested before it.
class QuickTests {
 public:
  /// Takes and gives what `goodness` does.
  Goodness operator()(const Fit& fit, std::span<const double> sample);

 private:
  struct Cache;
  std::shared_ptr<Cache> cache_;
};

/// Cunnane's AEPs, (rank − 0.4)/(n + 0.2), for a record of `n` years, largest flood first.
std::vector<double> plotting_positions(std::size_t n);

struct Limits {
  std::vector<double> lower, upper;  ///< one per AEP; empty on failure
  std::size_t resamples = 0;         ///< those that could be fitted
  std::string failure;               ///< why there are no limits; empty if there are
};

/// Two-sided limits at `level`, such as 0.9, for the flood at each `aep` of a fit to `n` years, those without a flood
/// included. The same `seed` gives the same limits.
Limits confidence_limits(const Fit& fit, std::size_t n, std::span<const double> aep, double level,
                         std::uint64_t seed = 1);

}  // namespace spate
