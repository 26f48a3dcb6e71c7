// How well a modelled hydrograph matches an observed one.
#pragma once

#include <span>

namespace spate {

/// The errors of peak and time are signed: positive where the model is high or late.
struct Scores {
  double peak_error_percent = 0;
  double time_to_peak_error_percent = 0;
  double mean_absolute_error_percent = 0;  ///< over the steps with at least 5% of the observed peak
  double efficiency = 0;                   ///< Nash and Sutcliffe's
  double delleur_rs = 0;                   ///< zero where its square would be negative
};

/// Scores `modelled` against `observed`. Both are direct runoff in the same steps, from the start of the storm.
Scores score(std::span<const double> observed, std::span<const double> modelled);

/// The grade of an Rs, from 5, excellent, to 1, poor (Delleur and others, 1973, as Ignar and Bogardi use it).
int delleur_grade(double rs);

/// The median of each score by itself; NaN for none.
Scores median_scores(std::span<const Scores> scores);

}  // namespace spate
