// From the curves of a scenario's realisations to its band.
#pragma once

#include <span>
#include <vector>

#include "spate/ensemble/band.hh"

namespace spate {

/// One realisation's floods: at the case's AEPs, and then at `realisation_aep`.
using RealisationFloods = std::vector<double>;

/// Takes out of a realisation the sampling error that it shares with the control: a control variate.
///
/// The storms of the realisations are the first few of the scenario's. If by those the scenario's 1% flood has an AEP
/// of 1.03%, each realisation's 1% flood is read off its curve at 1.03%. Unlike a ratio of floods, that also holds
/// where some floods are zero.
class ControlCorrection {
 public:
  /// `own` is the scenario's result. If it is less exact than the control, nothing is corrected.
  ControlCorrection(const Simulation& simulation, const ScenarioResult& own, const ScenarioResult& control);

  /// Of what `realised_curve` gives.
  [[nodiscard]] RealisationFloods floods(std::span<const double> curve) const;

 private:
  std::vector<double> places_;  ///< on a realisation's curve, in its points, for each of its floods
  std::vector<double> ratios_;  ///< in their place for a conditional series, which has means and no curve
};

/// What must be kept of a realisation's result.
std::vector<double> realised_curve(const Simulation& simulation, const ScenarioResult& result);

/// `floods` is [sample][point].
Band band_of(const Study& study, std::span<const RealisationFloods> floods);

}  // namespace spate
