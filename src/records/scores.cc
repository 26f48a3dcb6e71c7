#include "spate/records/scores.hh"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "spate/core/expect.hh"
#include "spate/records/floods.hh"

namespace spate {

Scores score(std::span<const double> observed, std::span<const double> modelled) {
  SPATE_EXPECT(!observed.empty() && observed.size() == modelled.size());
  constexpr double kLeastShareOfPeak = 0.05;  // direct runoff ends at zero, where any relative error is infinite
  const auto observed_peak = std::ranges::max_element(observed);
  const auto modelled_peak = std::ranges::max_element(modelled);
  const double mean = std::accumulate(observed.begin(), observed.end(), 0.0) / static_cast<double>(observed.size());
  double errors = 0;
  double variance = 0;
  double squares = 0;
  double shares = 0;
  double counted = 0;
  for (std::size_t i = 0; i < observed.size(); ++i) {
    const double error = modelled[i] - observed[i];
    errors += error * error;
    variance += (observed[i] - mean) * (observed[i] - mean);
    squares += observed[i] * observed[i];
    if (observed[i] < kLeastShareOfPeak * *observed_peak) continue;
    shares += std::abs(error) / observed[i];
    ++counted;
  }
  const auto observed_steps = static_cast<double>(observed_peak - observed.begin() + 1);
  const auto modelled_steps = static_cast<double>(modelled_peak - modelled.begin() + 1);
  return {.peak_error_percent = 100 * (*modelled_peak / *observed_peak - 1),
          .time_to_peak_error_percent = 100 * (modelled_steps / observed_steps - 1),
          .mean_absolute_error_percent = 100 * shares / counted,
          .efficiency = 1 - errors / variance,
          .delleur_rs = std::sqrt(std::max(1 - errors / squares, 0.0))};  // 2Σqo·qs − Σqs² = Σqo² − Σ(qo − qs)²
}

int delleur_grade(double rs) { return 1 + int{rs >= 0.85} + int{rs >= 0.90} + int{rs >= 0.95} + int{rs >= 0.99}; }

Scores median_scores(std::span<const Scores> scores) {
  Scores medians;
  for (const auto member : {&Scores::peak_error_percent, &Scores::time_to_peak_error_percent,
                            &Scores::mean_absolute_error_percent, &Scores::efficiency, &Scores::delleur_rs}) {
    std::vector<double> values;
    for (const Scores& one : scores) values.push_back(one.*member);
    medians.*member = median_of(std::move(values));
  }
  return medians;
}

}  // namespace spate
