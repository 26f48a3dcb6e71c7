// Synthetic records from a fitted distribution, for the tests of fit and the confidence limits.
#pragma once

#include <cstddef>
#include <cstdint>
#include <random>

#include "stats/families.hh"

namespace spate {

/// The same numbers on every platform: the standard fixes its engines, though not its distributions.
class Draws {
 public:
  explicit Draws(std::uint64_t seed) : engine_(seed) {}

  double uniform() { return (static_cast<double>(engine_() >> 12U) + 0.5) * 0x1p-52; }  ///< never 0 or 1
  double normal();
  double gamma(double shape);

 private:
  std::mt19937_64 engine_;
};

/// A bootstrap gives up after this many records for each fit that it wants, so that it ends even if most fits fail.
inline constexpr std::size_t kTriesPerRefit = 4;

/// Fills `record` from the distribution `truth` and fits it. Empty if that fails.
Parameters refit(const Shape& shape, Estimator estimator, Values truth, std::span<double> record, Draws& draws);

}  // namespace spate
