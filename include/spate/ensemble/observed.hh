// Observed annual peaks with their fit and its confidence limits, and where a simulated curve leaves those limits.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "spate/core/numerics.hh"
#include "spate/ensemble/result.hh"

namespace spate {

/// The fit is held by name, since a result may come from a release that knows more distributions than this one.
struct Observed {
  std::string file;                ///< as the case spells it
  std::vector<std::int64_t> year;  ///< of each peak, or −1
  std::vector<double> peak_m3s;
  std::vector<double> plotting_position;  ///< the AEP of each peak, by its rank

  std::string distribution;
  std::string method;
  std::vector<std::string> parameter_names;
  std::vector<double> parameters;
  double zero_probability = 0;

  double confidence = 0;
  std::uint64_t resamples = 0;
  Estimates quantiles_m3s;  ///< the fit and its confidence limits at the case's AEPs
  std::vector<double> curve_aep;
  Estimates curve_m3s;  ///< the same at `curve_aep`
};

/// How far each flood lies above its upper limit (positive) or below its lower one (negative). It is 0 within the
/// limits, and NaN where the flood is.
std::vector<double> outside_limits(std::span<const double> floods, const Estimates& limits);

/// The floods, with NaN for those that have not converged: they are no evidence either way.
std::vector<double> converged_floods(const Estimates& floods);

/// Neighbouring AEPs at which a curve is on one side of the limits.
struct AepStretch {
  bool above = false;
  double from_aep = 0;  ///< the more frequent end
  double to_aep = 0;
};

/// The stretches of `outside`, as `outside_limits` gives it at `aep` in any order. The most frequent comes first.
std::vector<AepStretch> stretches_outside(std::span<const double> aep, std::span<const double> outside);

/// A simulated curve against the limits of the observed peaks.
struct CurveComparison {
  std::vector<AepStretch> stretches;
  double from_aep = kNan, to_aep = kNan;  ///< the ends of what could be compared
};

/// Takes `outside_limits` at the case's `aep` and at the observed curve's together, so that a stretch never disagrees
/// with the design floods.
CurveComparison compare_with_observed(const Observed& observed, std::vector<double> aep, std::vector<double> outside,
                                      std::span<const double> curve_outside);

}  // namespace spate
