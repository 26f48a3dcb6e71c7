// How well a modelled series follows an observed one.
#pragma once

#include <span>

#include "spate/core/numerics.hh"

namespace spate {

/// The sums over pairs of values from which their efficiency follows.
struct PairedSums {
  double count = 0;
  double observed = 0, observed_squares = 0;
  double modelled = 0, modelled_squares = 0;
  double products = 0;

  void add(double one_observed, double one_modelled) {
    count += 1;
    observed += one_observed;
    observed_squares += one_observed * one_observed;
    modelled += one_modelled;
    modelled_squares += one_modelled * one_modelled;
    products += one_observed * one_modelled;
  }
};

/// Over the observed values that are not NaN.
PairedSums paired_sums(std::span<const float> observed, std::span<const float> modelled);

/// Each is 1 for a perfect match. The ratios are of the modelled to the observed.
struct Efficiency {
  double kling_gupta = kNan;  ///< 1 less the distance of the next three from 1 (Gupta and others, 2009)
  double correlation = kNan;  ///< 0 for a model that never changes
  double sd_ratio = kNan;
  double mean_ratio = kNan;
  double nash_sutcliffe = kNan;
};

/// All are NaN unless the observed values vary.
Efficiency efficiency(const PairedSums& sums);

}  // namespace spate
