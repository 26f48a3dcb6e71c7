// The runs behind a study's uncertainty band. docs/uncertainty.md gives the method.
#pragma once

#include <cstddef>
#include <vector>

#include "spate/ensemble/study.hh"

namespace spate {

/// One such run: a scenario at one point of one sample of the uncertain keys.
///
/// The first sample gives the band. Sobol's indices take a second, and then for each key the first with that key from
/// the second. Before them all comes the *control*, which has the scenario's own values. It shows how far the few
/// storms that the realisations share differ from all of the scenario's.
struct Realisation {
  static constexpr std::size_t kFirstSample = 0, kSecondSample = 1, kFirstMixedSample = 2;

  std::size_t scenario = 0;
  std::size_t envelope = 0;  ///< of that scenario, if the study has any
  bool is_control = false;
  std::size_t sample = kFirstSample;
  std::size_t point = 0;

  /// The sample, the first or the second, from which it takes the value of one of `Uncertainty::keys`.
  [[nodiscard]] std::size_t sample_of(std::size_t key) const {
    return sample == kSecondSample || sample == kFirstMixedSample + key ? kSecondSample : kFirstSample;
  }
};

/// The number of samples, and of runs with the control. Both are 0 for a study without a band.
std::size_t sample_count(const Uncertainty& uncertainty);
std::size_t runs_per_scenario(const Uncertainty& uncertainty);

/// By its number within its design. The scenarios of an envelope follow each other, so few are under way at a time.
Realisation realisation_of(const Study& study, std::size_t number);

/// The points that a realisation's curve has before and after those of `curve_aep`, unless the series is conditional.
/// The expected curve needs the AEP of floods that are far rarer, or far more frequent, in some realisations.
inline constexpr std::size_t kFrequentPoints = 12, kRarePoints = 24;

/// The falling AEPs of a realisation's `curve_peak_m3s`. None in a conditional series.
std::vector<double> realisation_aep(const Simulation& simulation);

}  // namespace spate
