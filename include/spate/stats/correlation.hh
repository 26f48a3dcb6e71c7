// The linear correlation of two series.
#pragma once

#include <span>

namespace spate {

/// Pearson's correlation of two series of one length; 0 if either is constant.
double correlation(std::span<const double> xs, std::span<const double> ys);

}  // namespace spate
