#include "spate/stats/rosenbrock.hh"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace spate {
namespace {

using Vector = std::vector<double>;

void add(Vector& to, double times, const Vector& other) {
  for (std::size_t i = 0; i < to.size(); ++i) to[i] += times * other[i];
}

double dot(const Vector& a, const Vector& b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0.0); }

/// Turns the first axis along the whole advance of a stage, by Gram–Schmidt. Axes that would collapse stay as they are.
void rotate(std::vector<Vector>& axes, const Vector& advance) {
  std::vector<Vector> turned;
  for (std::size_t i = 0; i < axes.size(); ++i) {
    Vector axis(axes.size());
    for (std::size_t j = i; j < axes.size(); ++j) add(axis, advance[j], axes[j]);
    const double before = std::sqrt(dot(axis, axis));
    for (const Vector& earlier : turned) add(axis, -dot(axis, earlier), earlier);
    const double length = std::sqrt(dot(axis, axis));
    if (length <= 1e-9 * before) return;
    for (double& part : axis) part /= length;
    turned.push_back(std::move(axis));
  }
  axes = std::move(turned);
}

}  // namespace

Minimum rosenbrock_search(const std::function<double(std::span<const double>)>& cost, std::vector<double> start,
                          const SearchSteps& steps) {
  constexpr double kOnSuccess = 3;  // Rosenbrock's α and −β
  constexpr double kOnFailure = -0.5;
  const std::size_t n = start.size();
  Minimum best{start, cost(start)};
  std::vector<Vector> axes(n, Vector(n));
  for (std::size_t i = 0; i < n; ++i) axes[i][i] = 1;
  Vector step(n, steps.first);
  Vector advance(n);
  std::vector<bool> done(n);  // a success and then a failure, or no step left to take
  const auto too_short = [&](double length) { return std::abs(length) < steps.last; };
  for (int trials = 0; trials < steps.most_trials && !std::ranges::all_of(step, too_short);) {
    for (std::size_t i = 0; i < n; ++i, ++trials) {
      Vector point = best.point;
      add(point, step[i], axes[i]);
      if (const double value = cost(point); value < best.value) {
        best = {std::move(point), value};
        advance[i] += step[i];
        step[i] *= kOnSuccess;
      } else {
        step[i] *= kOnFailure;
        done[i] = advance[i] != 0 || too_short(step[i]);
      }
    }
    if (n == 1 || std::ranges::count(done, false) > 0) continue;
    rotate(axes, advance);
    const double stage = std::sqrt(dot(advance, advance));
    for (double& length : step) length = std::max(std::abs(length), stage / 10);
    advance.assign(n, 0);
    done.assign(n, false);
  }
  return best;
}

}  // namespace spate
