// Maximum likelihood for the three-parameter families, as a search along one line.
//
// Each family has a bound, and once that is fixed the other two parameters follow from a two-parameter fit. With the
// values standardised, the bound lies at −1/curvature: below them for a positive curvature, above them for a negative
// one, and at infinity for none, so the search passes smoothly through the normal or Gumbel case.
#pragma once

#include "stats/families.hh"

namespace spate {

/// The likeliest fit with a given curvature.
struct Profile {
  Parameters parameters;  ///< location, scale and shape
  double slope = 0;       ///< of the mean log-likelihood against the curvature
  bool last = false;      ///< the likelihood only rises from here to the nearest value
};

/// The likelihood of all three families grows without limit as the bound nears a value. This is the local maximum
/// short of that, if there is one that is no less likely than the fit by moments.
Parameters search_bound(const Shape& shape, Values values, Profile (*profile)(Values standardised, double curvature));

/// ln(1 + curvature·value)/curvature, which is normal for a lognormal and Gumbel for a GEV.
std::vector<double> log_transformed(Values values, double curvature);

/// `Profile::slope`, given the derivative of the transformed values' log-density at each of them.
template <class Derivative>
double profile_slope(Values values, Values transformed, double curvature, Derivative derivative) {
  double sum = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double shrunk = values[i] / (1 + curvature * values[i]);
    sum += derivative(transformed[i]) * (shrunk - transformed[i]) / curvature - shrunk;
  }
  return sum / static_cast<double>(values.size());
}

}  // namespace spate
