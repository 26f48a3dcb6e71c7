#pragma once

#include <span>

#include "spate/stats/correlation.hh"

namespace spate {

/// The sample's mean, with its standard deviation and skew corrected for bias.
struct Moments {
  double mean = 0;
  double sd = 0;
  double skew = 0;  ///< 0 for two values
};

/// For two or more values that are not all equal.
Moments sample_moments(std::span<const double> sample);

struct LMoments {
  double mean = 0;
  double scale = 0;  ///< λ₂
  double skew = 0;   ///< τ₃; 0 for two values
};

/// The unbiased estimates (Hosking and Wallis, 1997), for two or more values in any order that are not all equal.
LMoments sample_l_moments(std::span<const double> sample);

}  // namespace spate
