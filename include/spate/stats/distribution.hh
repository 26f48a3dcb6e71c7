// The distributions that a parameter of a storm, loss, routing or baseflow may follow.
#pragma once

#include <variant>
#include <vector>

#include "spate/core/numerics.hh"

namespace spate {

/// The ends of a distribution. Where they truncate it, its other members describe it before truncation.
struct Bounds {
  double min = -kInfinity;
  double max = kInfinity;
  bool operator==(const Bounds&) const = default;
};

struct Uniform {
  Bounds bounds;
  bool operator==(const Uniform&) const = default;
};

struct Normal {
  double mean = 0;
  double sd = 1;
  Bounds bounds;
  bool operator==(const Normal&) const = default;
};

struct Lognormal {
  double log_mean = 0;
  double log_sd = 1;
  Bounds bounds;
  bool operator==(const Lognormal&) const = default;
};

struct Exponential {
  double mean = 1;
  Bounds bounds;
  bool operator==(const Exponential&) const = default;
};

/// shift + z³, with z normal.
struct CubeRootNormal {
  double shift = 0;
  double mean = 0;
  double sd = 1;
  Bounds bounds;
  bool operator==(const CubeRootNormal&) const = default;
};

/// A beta distribution over `bounds`, with shapes by moments. It needs sd² < (mean − min)(max − mean).
struct Beta {
  double mean = 0.5;
  double sd = 0.1;
  Bounds bounds{0, 1};
  bool operator==(const Beta&) const = default;
};

/// Equally likely values, in any order.
struct Choice {
  std::vector<double> values;
  bool operator==(const Choice&) const = default;
};

/// A fixed number or a distribution.
using Distribution = std::variant<double, Uniform, Normal, Lognormal, Exponential, CubeRootNormal, Beta, Choice>;

enum class Tail { lower, upper };

/// The value with probability `p` in the given tail. Naming the tail keeps a tiny `p` exact at either end.
double quantile(const Distribution& distribution, double p, Tail tail = Tail::lower);

/// The value that half of all draws exceed.
inline double median(const Distribution& distribution) { return quantile(distribution, 0.5); }

/// The least and greatest value. Only a fixed number or a choice ever takes one of them exactly.
Bounds support(const Distribution& distribution);

/// The probability that truncation keeps: 1 where there is none, 0 where the bounds leave nothing to draw.
double kept_probability(const Distribution& distribution);

}  // namespace spate
