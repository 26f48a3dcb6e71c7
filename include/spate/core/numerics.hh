// Small numerical helpers.
#pragma once

#include <limits>
#include <span>

namespace spate {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();
inline constexpr double kNan = std::numeric_limits<double>::quiet_NaN();

/// Linear interpolation over rising `xs` that continues the end segments. One point gives a constant.
double interpolate(std::span<const double> xs, std::span<const double> ys, double x);

/// A visitor for std::visit made of lambdas.
template <class... Cases>
struct Overloaded : Cases... {
  using Cases::operator()...;
};
template <class... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

/// Linear between values that are evenly spaced, and level past their ends. `place` counts them from 0.
double value_at_place(std::span<const double> values, double place);

/// The value with this share of a sample below it, by Hazen's plotting position.
inline double percentile(std::span<const double> sorted, double share) {
  return value_at_place(sorted, share * static_cast<double>(sorted.size()) - 0.5);
}

}  // namespace spate
