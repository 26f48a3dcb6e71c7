// Sobol's quasi-random samples, and his indices of what a variance is due to.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "spate/core/numerics.hh"

namespace spate {

/// The first `count` Sobol points under a random digital shift, as [dimension][point]. Each coordinate is given by its
/// rank from 0, so that any number of points is also a Latin hypercube. The points are in the order of their first
/// coordinate. More dimensions leave the earlier ones as they are.
std::vector<std::vector<std::uint32_t>> sobol_ranks(std::size_t dimensions, std::size_t count, std::uint64_t seed);

/// Shares of a variance, with their standard errors. NaN if there is no variance.
struct SobolIndices {
  double first_order = kNan;  ///< what would go, on average, if the input were known
  double total_order = kNan;  ///< what would stay if all the others were
  double first_order_error = kNan, total_order_error = kNan;
};

/// The indices of one input, by the estimators of Saltelli and others (2010) and Jansen (1999). `first` and `second`
/// are a model's outputs at two independent samples from `sobol_ranks`. `mixed` has those at the first sample with this
/// input alone taken from the second.
SobolIndices sobol_indices(std::span<const double> first, std::span<const double> second,
                           std::span<const double> mixed);

}  // namespace spate
