// Durations, patterns and depths.
#include <Eigen/Core>
#include <algorithm>
#include <cmath>

#include "spate/core/expect.hh"
#include "spate/core/units.hh"
#include "spate/records/ignar.hh"
#include "spate/records/storms.hh"
#include "spate/stats/correlation.hh"
#include "spate/stats/fit.hh"

namespace spate {
namespace {

constexpr double kShiftH = 2;  ///< Ignar and Bogardi's, in (D − 2)^(1/3)

/// Sums of the same decimal depths differ by rounding, and must fall on one side of a threshold.
constexpr double kRounding = 1e-9;

/// A case needs a spread above zero, even if all its storms are alike.
constexpr double kLeastSd = 1e-3;

Normal fit_normal(std::span<const double> values) {
  const Eigen::Map<const Eigen::ArrayXd> x(values.data(), std::ssize(values));
  const double variance = (x - x.mean()).square().sum() / static_cast<double>(x.size() - 1);
  return {x.mean(), std::max(std::sqrt(variance), kLeastSd)};
}

/// Whole numbers of steps: one, and those nearest the customary durations, until `longest_h` is passed.
std::vector<std::size_t> table_steps(double step_h, double longest_h) {
  std::vector<std::size_t> counts{1};
  const auto add = [&](double hours) {
    const auto steps = static_cast<std::size_t>(std::lround(hours / step_h));
    if (steps > counts.back() && static_cast<double>(counts.back()) * step_h < longest_h) counts.push_back(steps);
  };
  for (const double hours : {0.5, 1., 2., 3., 6., 12., 24., 48., 72., 120., 168., 336., 720., 2000.}) add(hours);
  add(longest_h);
  return counts;
}

}  // namespace

std::vector<BetaStorm> find_beta_storms(const Record& record, const StormRule& rule) {
  const std::vector<double>& rain = record.rain_mm.front();
  std::vector<BetaStorm> storms;
  for (const Stretch steps : complete_storms(rain, step_h(record), rule.dry_h)) {
    const std::size_t count = steps.end - steps.first;
    BetaStorm storm{steps, static_cast<double>(count) * step_h(record), storm_depth_mm(rain, steps)};
    if (storm.depth_mm <= rule.depth_mm + kRounding || storm.duration_h <= rule.duration_h + kRounding) continue;
    if (!is_whole(rain, steps, step_h(record), rule.dry_h)) continue;
    if (count >= 3) storm.curve = fit_beta_curve(within(rain, steps));
    storms.push_back(storm);
  }
  return storms;
}

CubeRootNormal fit_durations(std::span<const BetaStorm> storms, const StormRule& rule) {
  SPATE_EXPECT(storms.size() >= 2);
  std::vector<double> roots;
  for (const BetaStorm& storm : storms) roots.push_back(std::cbrt(storm.duration_h - kShiftH));
  const Normal normal = fit_normal(roots);
  const double longest_h = std::ranges::max(storms, {}, &BetaStorm::duration_h).duration_h;
  return {kShiftH, normal.mean, normal.sd, {rule.duration_h, longest_h}};
}

JointBetaPattern fit_patterns(std::span<const BetaStorm> storms) {
  std::vector<double> log_alpha;
  std::vector<double> log_beta;
  for (const BetaStorm& storm : storms) {
    if (!storm.curve) continue;
    log_alpha.push_back(std::log(storm.curve->alpha));
    log_beta.push_back(std::log(storm.curve->beta));
  }
  SPATE_EXPECT(log_alpha.size() >= 2);
  const Normal alpha = fit_normal(log_alpha);
  const Normal beta = fit_normal(log_beta);
  return {alpha.mean, beta.mean, alpha.sd, beta.sd, correlation(log_alpha, log_beta)};
}

std::optional<TableDepth> annual_depths(const Record& record, std::span<const Year> years, double longest_h) {
  TableDepth table{.ari_years = {2, 10, 100}};
  std::vector<double> row(table.ari_years.size());
  for (const std::size_t steps : table_steps(step_h(record), longest_h)) {
    std::vector<double> maxima;
    for (const AnnualMaximum& each : annual_rain_maxima(record.rain_mm.front(), years, steps))
      maxima.push_back(each.value);
    const Fit gumbel = fit(Family::gumbel, Estimator::l_moments, maxima);
    if (!gumbel.failure.empty()) return std::nullopt;
    // Separate fits may cross, but a longer time holds at least the rain of a shorter.
    for (std::size_t i = 0; i < row.size(); ++i)
      row[i] = std::max(row[i], flood(gumbel, aep_from_ari(table.ari_years[i])));
    if (row.front() <= 0) return std::nullopt;
    table.duration_h.push_back(static_cast<double>(steps) * step_h(record));
    table.depth_mm.push_back(row);
  }
  return table;
}

}  // namespace spate
