// Differential evolution in the unit cube, for a cost that is quickest to find for many points at once.
#pragma once

#include <cstddef>
#include <functional>
#include <random>
#include <span>
#include <vector>

#include "spate/stats/rosenbrock.hh"

namespace spate {

/// A population of points. The same cost always gives the same ones.
class Evolution {
 public:
  using Point = std::vector<double>;
  /// One cost for each point. NaN counts as infinite.
  using Costs = std::function<std::vector<double>(std::span<const Point>)>;

  /// Starts with `size` points, spread at random.
  Evolution(Costs costs, std::size_t dimensions, std::size_t size);

  /// Moves the points towards the least cost (Storn and Price, 1997; the mutation is that of Zhang and Sanderson,
  /// 2009).
  /// It stops sooner once the costs of the better three quarters are within less than `settled`.
  void minimise(int generations, double settled = 0);

  /// Spreads the points into a sample of the density exp(−cost/temperature) (ter Braak, 2006).
  void sample(int generations, double temperature);

  /// The lowest cost first.
  [[nodiscard]] const std::vector<Minimum>& members() const { return members_; }

 private:
  double uniform(double low, double high);
  const Point& any_of_first(std::size_t count);
  /// A trial replaces its member unless its cost is higher by more than its allowance.
  void select(std::vector<Point> trials, std::span<const double> allowances);

  Costs costs_;
  std::vector<Minimum> members_;
  std::mt19937_64 random_{1};  // NOLINT(cert-msc*): a calibration must be repeatable
};

}  // namespace spate
