// One rank among many frequency curves, as a curve that never falls.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

namespace spate {

/// The flood of a curve, numbered from 0, at an AEP. It is 0 or more, and never NaN.
using CurveFlood = std::function<double(std::size_t curve, double aep)>;

/// At each `aep`, in any order, the flood that has `rank` of the `curves` below it. Where that would fall as floods get
/// rarer, it stays at its level nearer to the median. No value depends on which other AEPs are asked for.
std::vector<double> rising_rank(const CurveFlood& flood, std::size_t curves, std::size_t rank,
                                std::span<const double> aep);

}  // namespace spate
