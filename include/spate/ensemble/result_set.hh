// Gathers the runs of a study, and finds what holds for the study as a whole.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "spate/ensemble/band.hh"
#include "spate/ensemble/envelope.hh"
#include "spate/ensemble/merged_warnings.hh"
#include "spate/ensemble/sensitivity.hh"

namespace spate {

/// The counts of [acceptance] over all scenarios, as shares of their records. Empty if the study has no records.
struct PooledAcceptance {
  std::vector<double> accepted_percent, failed_percent, untested_percent;  ///< ordered as in AcceptanceCounts
  std::vector<double> correlation;                                         ///< `acceptance_correlations`
};

struct StudySummary {
  std::vector<std::vector<SensitivityResponse>> sensitivity;  ///< [key][percent]
  PooledAcceptance acceptance;
  Warnings warnings;  ///< of the scenarios, merged; then of the envelope, the sensitivity and the band
};

/// Takes runs in any order, and gives the same bits whatever it was. Of a scenario it holds no floods, as there may be
/// a million: the caller stores those.
class ResultSet {
 public:
  /// `study` must outlive the set. `add` calls `bands` with each uncertainty band that a run completes.
  explicit ResultSet(const Study& study, BandVisitors bands = {})
      : study_(&study), added_(run_count(study)), sensitivity_(study), bands_(study, std::move(bands)) {}

  /// Takes the result of one run. Throws std::logic_error if it has been added before.
  void add(std::size_t run, const ScenarioResult& result);

  /// Throws std::logic_error if a run has not been added.
  void require_all() const;

  /// Gives `visit` each envelope with its number, and returns the rest. `peaks` fetches a scenario's peaks from where
  /// the caller stored them. Every run must have been added.
  [[nodiscard]] StudySummary summarise(const std::function<Estimates(std::size_t)>& peaks,
                                       const std::function<void(std::size_t, const Envelope&)>& visit) const;

 private:
  const Study* study_;
  std::vector<bool> added_;
  MergedWarnings warnings_;
  SensitivityTable sensitivity_;
  BandTable bands_;
  AcceptanceCounts acceptance_;
};

}  // namespace spate
