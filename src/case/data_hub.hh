// What a case takes from its `data_hub`, and the adjustments of the rain that may draw on it.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "case/files.hh"
#include "case/section.hh"
#include "spate/formats/data_hub_file.hh"
#include "spate/model/scenario.hh"

namespace spate::case_file {

/// Each getter reports what the file lacks as a problem of the key that wanted it.
class DataHub {
 public:
  DataHub(const Section& root, Files& files);

  /// Whether the case names a download, sound or not.
  [[nodiscard]] bool named() const { return named_; }

  /// Nothing if the file has none, which is a problem only if it is `needed`.
  std::optional<Arr2019Reduction> reduction(const Section& depth, bool needed);

  /// For the section's `pathway` and `year`.
  std::optional<double> warming_c(const Section& depth);

  /// `initial_mm` or `continuing_mm_h`, from the file unless the section gives it.
  Distribution loss(const Section& loss, std::string_view name);

  [[nodiscard]] const std::vector<SuppliedValue>& supplied() const { return supplied_; }

 private:
  bool named_;
  const DataHubFile* file_;
  std::vector<SuppliedValue> supplied_;
};

/// Fills in the warming and the areal reduction of a scenario that is otherwise complete.
void read_adjustments(const Section& depth, DataHub& hub, Scenario& scenario);

Loss read_loss(const Section& loss, DataHub& hub);

}  // namespace spate::case_file
