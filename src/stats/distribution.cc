#include "spate/stats/distribution.hh"

#include <algorithm>
#include <boost/math/special_functions/beta.hpp>
#include <cmath>

#include "spate/core/expect.hh"
#include "stats/in_double.hh"
#include "stats/special.hh"

namespace spate {
namespace {

/// A standard normal between two scores. It works in whichever tail is the smaller, so far bounds stay exact.
class NormalSlice {
 public:
  NormalSlice(double mean, double sd, double low, double high)
      : mean_(mean), sd_(sd), low_((low - mean) / sd), high_((high - mean) / sd) {}

  [[nodiscard]] double probability() const {
    return low_ > 0 ? normal_below(-low_) - normal_below(-high_) : normal_below(high_) - normal_below(low_);
  }

  [[nodiscard]] double quantile(double below, double above) const {
    const double under = normal_below(low_) + below * probability();
    const double over = normal_below(-high_) + above * probability();
    const double tail = std::max(std::min(under, over), std::numeric_limits<double>::min());
    const double score = normal_exceeded_with(tail);
    return mean_ + sd_ * (under < over ? -score : score);
  }

 private:
  double mean_, sd_, low_, high_;
};

NormalSlice slice(const Normal& d) { return {d.mean, d.sd, d.bounds.min, d.bounds.max}; }

NormalSlice slice(const Lognormal& d) {
  return {d.log_mean, d.log_sd, std::log(std::max(d.bounds.min, 0.0)), std::log(std::max(d.bounds.max, 0.0))};
}

NormalSlice slice(const CubeRootNormal& d) {
  return {d.mean, d.sd, std::cbrt(d.bounds.min - d.shift), std::cbrt(d.bounds.max - d.shift)};
}

double exponential_quantile(const Exponential& d, double below, double above) {
  const double start = std::max(d.bounds.min, 0.0);
  const double span = (d.bounds.max - start) / d.mean;
  const double kept = -std::expm1(-span);
  return start - d.mean * (below < 0.5 ? std::log1p(-below * kept) : std::log(std::exp(-span) + above * kept));
}

double beta_quantile(const Beta& d, double below, double above) {
  const double width = d.bounds.max - d.bounds.min;
  const double mean = (d.mean - d.bounds.min) / width;
  const double size = mean * (1 - mean) * width * width / (d.sd * d.sd) - 1;
  const double a = mean * size;
  const double b = size - a;
  return d.bounds.min + width * (below < above ? boost::math::ibeta_inv(a, b, below, InDouble())
                                               : boost::math::ibetac_inv(a, b, above, InDouble()));
}

double choice_quantile(const Choice& d, double below) {
  std::vector<double> values = d.values;
  std::ranges::sort(values);
  return values[std::min(static_cast<std::size_t>(below * static_cast<double>(values.size())), values.size() - 1)];
}

}  // namespace

double quantile(const Distribution& distribution, double p, Tail tail) {
  SPATE_EXPECT(p >= 0 && p <= 1);
  const double below = tail == Tail::lower ? p : 1 - p;
  const double above = tail == Tail::upper ? p : 1 - p;
  const double value = std::visit(
      Overloaded{[](double number) { return number; },
                 [&](const Uniform& d) { return above * d.bounds.min + below * d.bounds.max; },
                 [&](const Normal& d) { return slice(d).quantile(below, above); },
                 [&](const Lognormal& d) { return std::exp(slice(d).quantile(below, above)); },
                 [&](const CubeRootNormal& d) { return d.shift + std::pow(slice(d).quantile(below, above), 3); },
                 [&](const Exponential& d) { return exponential_quantile(d, below, above); },
                 [&](const Beta& d) { return beta_quantile(d, below, above); },
                 [&](const Choice& d) { return choice_quantile(d, below); }},
      distribution);
  const Bounds ends = support(distribution);
  return std::clamp(value, ends.min, ends.max);  // against rounding alone
}

Bounds support(const Distribution& distribution) {
  const auto positive = [](const Bounds& bounds) { return Bounds{std::max(bounds.min, 0.0), bounds.max}; };
  return std::visit(
      Overloaded{[](double number) {
                   return Bounds{number, number};
                 },
                 [](const Choice& d) {
                   return Bounds{std::ranges::min(d.values), std::ranges::max(d.values)};
                 },
                 [&](const Lognormal& d) { return positive(d.bounds); },
                 [&](const Exponential& d) { return positive(d.bounds); }, [](const auto& d) { return d.bounds; }},
      distribution);
}

double kept_probability(const Distribution& distribution) {
  return std::visit(Overloaded{[](const Normal& d) { return slice(d).probability(); },
                               [](const Lognormal& d) { return slice(d).probability(); },
                               [](const CubeRootNormal& d) { return slice(d).probability(); },
                               [](const Exponential& d) {
                                 return std::exp(-std::max(d.bounds.min, 0.0) / d.mean) -
                                        std::exp(-std::max(d.bounds.max, 0.0) / d.mean);
                               },
                               [](const auto&) { return 1.0; }},
                    distribution);
}

}  // namespace spate
