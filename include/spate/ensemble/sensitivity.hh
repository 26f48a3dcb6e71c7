// How the floods change when one key at a time is varied about the base case (Ignar and Bogardi, 1993).
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "spate/core/diagnostic.hh"
#include "spate/ensemble/result.hh"
#include "spate/ensemble/study.hh"

namespace spate {

/// The floods of one variation, with a value per AEP. Both are NaN where the variation is out of range.
struct SensitivityResponse {
  std::vector<double> peak_m3s;
  std::vector<double> peak_change_percent;  ///< also NaN where the base flood is zero
};

/// Its name in release 0.1.
using Response = SensitivityResponse;

/// Gathers the runs of a study's sensitivity, in any order.
class SensitivityTable {
 public:
  /// `study` must outlive the table.
  explicit SensitivityTable(const Study& study) : study_(&study) {}

  /// Keeps the peaks and warnings of the base case or a variation, and ignores any other run.
  void add(std::size_t run, const ScenarioResult& result);

  /// The floods of one of the study's variations. Every run must have been added.
  [[nodiscard]] SensitivityResponse response(const Variation& variation) const;

  /// What the base case does not warn of already. Every run must have been added.
  [[nodiscard]] Warnings warnings() const;

 private:
  struct Run {
    std::vector<double> peak_m3s;
    Warnings warnings;
  };

  [[nodiscard]] Warnings key_warnings(std::size_t key) const;

  const Study* study_;
  std::map<std::size_t, Run> runs_;
};

}  // namespace spate
