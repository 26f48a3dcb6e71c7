// The 2-year depths of a record, and the table of its cores' depths. Both rest on exponential tails.
#include <algorithm>
#include <cmath>
#include <functional>
#include <iterator>
#include <numeric>
#include <set>

#include "spate/core/expect.hh"
#include "spate/records/cores.hh"
#include "spate/records/storms.hh"

namespace spate {
namespace {

constexpr double kFallsPerYear = 3;      ///< the largest of each duration, to which its exponential is fitted
constexpr std::size_t kFewestFalls = 5;  ///< for that fit, however short the record

/// The value with this ARI, from the unbiased estimates of an exponential's threshold and scale.
double exponential_tail(std::span<const double> largest, double years, double ari_years) {
  const auto count = static_cast<double>(largest.size());
  const double least = std::ranges::min(largest);
  const double scale = (std::accumulate(largest.begin(), largest.end(), 0.0) - count * least) / (count - 1);
  return least - scale / count + scale * std::log(count / years * ari_years);
}

/// The greatest depths in `steps` that do not overlap, with at most one starting in each storm.
std::vector<double> largest_falls(std::span<const double> fallen_mm, std::span<const Stretch> storms, std::size_t steps,
                                  std::size_t count) {
  std::vector<std::pair<double, std::size_t>> falls;
  for (const Stretch& storm : storms) {
    std::pair<double, std::size_t> best{0, storm.first};
    for (std::size_t i = storm.first; i < storm.end; ++i) {
      best = std::max(best, {fallen_mm[std::min(i + steps, fallen_mm.size() - 1)] - fallen_mm[i], i});
    }
    falls.push_back(best);
  }
  std::ranges::sort(falls, std::greater());
  std::set<std::size_t> starts;
  std::vector<double> depths;
  for (const auto& [depth_mm, start] : falls) {
    if (depths.size() == count) break;
    const auto near = starts.lower_bound(start < steps ? 0 : start - steps + 1);
    if (near != starts.end() && *near < start + steps) continue;
    starts.insert(start);
    depths.push_back(depth_mm);
  }
  return depths;
}

/// The least-squares parabola through (x, y), at each of `at`. Forsythe's orthogonal polynomials need no matrix.
std::vector<double> parabola(const std::vector<double>& x, const std::vector<double>& y,
                             const std::vector<double>& at) {
  std::vector<double> points = x;
  points.insert(points.end(), at.begin(), at.end());
  std::vector<double> now(points.size(), 1), before(points.size()), fitted(points.size());
  double norm_before = 1;
  for (std::size_t degree = 0; degree < std::min<std::size_t>(3, x.size()); ++degree) {
    double norm = 0, centre = 0, weight = 0;
    for (std::size_t i = 0; i < x.size(); ++i) {
      norm += now[i] * now[i];
      centre += x[i] * now[i] * now[i];
      weight += y[i] * now[i];
    }
    for (std::size_t i = 0; i < points.size(); ++i) {
      fitted[i] += weight / norm * now[i];
      before[i] = (points[i] - centre / norm) * now[i] - norm / norm_before * before[i];
    }
    std::swap(now, before);
    norm_before = norm;
  }
  return {fitted.begin() + std::ssize(x), fitted.end()};
}

/// Both ends, and lengths between that about double.
std::vector<std::size_t> doubling_lengths(Stretch lengths) {
  std::vector<std::size_t> steps;
  for (std::size_t each = lengths.first; 5 * each < 4 * (lengths.end - 1); each *= 2) steps.push_back(each);
  if (steps.empty() && lengths.first + 1 < lengths.end) steps.push_back(lengths.first);
  steps.push_back(lengths.end - 1);
  return steps;
}

}  // namespace

TwoYearDepths two_year_depths(std::span<const double> rain_mm, double step_h, double years, const CoreRule& rule) {
  const Stretch lengths = core_lengths(rule, step_h);
  TwoYearDepths result{.step_h = step_h, .fewest_steps = lengths.first};
  std::vector<double> fallen_mm(rain_mm.size() + 1);
  for (std::size_t i = 0; i < rain_mm.size(); ++i) fallen_mm[i + 1] = fallen_mm[i] + (rain_mm[i] > 0 ? rain_mm[i] : 0);
  const std::vector<Stretch> storms = complete_storms(rain_mm, step_h, rule.dry_h);
  const std::size_t count = std::max(kFewestFalls, static_cast<std::size_t>(std::lround(kFallsPerYear * years)));

  std::vector<double> log_steps, log_depths, wanted;
  for (const std::size_t steps : doubling_lengths(lengths)) {
    const std::vector<double> falls = largest_falls(fallen_mm, storms, steps, count);
    if (falls.size() < kFewestFalls) return result;
    log_steps.push_back(std::log(static_cast<double>(steps)));
    log_depths.push_back(std::log(std::max(exponential_tail(falls, years, 2), falls.back())));
  }
  for (std::size_t steps = lengths.first; steps < lengths.end; ++steps) {
    wanted.push_back(std::log(static_cast<double>(steps)));
  }
  double deepest = 0;
  for (const double log_depth : parabola(log_steps, log_depths, wanted)) {
    deepest = std::max(deepest, std::exp(log_depth));
    result.depth_mm.push_back(deepest);
  }
  return result;
}

TableDepth core_depths(std::span<const Core> cores, double years, const TwoYearDepths& two_year) {
  SPATE_EXPECT(cores.size() >= 2);
  std::vector<double> ratios;
  std::ranges::transform(cores, std::back_inserter(ratios), &Core::ratio);
  TableDepth table{.ari_years = {1, 2, 10, 100}};
  // Rain more frequent than the cores themselves is not defined.
  std::erase_if(table.ari_years,
                [&](double ari) { return ari <= 2 && ari * static_cast<double>(cores.size()) < years; });
  for (const std::size_t steps :
       doubling_lengths({two_year.fewest_steps, two_year.fewest_steps + two_year.depth_mm.size()})) {
    table.duration_h.push_back(static_cast<double>(steps) * two_year.step_h);
    std::vector<double>& row = table.depth_mm.emplace_back();
    for (const double ari : table.ari_years) {
      row.push_back(two_year.depth_mm[steps - two_year.fewest_steps] * exponential_tail(ratios, years, ari));
    }
  }
  return table;
}

}  // namespace spate
