#include "spate/ensemble/result_set.hh"

#include <algorithm>
#include <stdexcept>

#include "ensemble/work_format.hh"
#include "spate/ensemble/design.hh"
#include "spate/ensemble/output.hh"

namespace spate {
namespace {

/// A run's warnings, allowing for its having come from an earlier version's checkpoint.
Warnings current_warnings(const Study& study, std::size_t run, const ScenarioResult& result) {
  // They follow from the scenario and the result, so those saved without codes can be made again.
  Warnings warnings =
      result.warnings.has(kFormat1Warning) ? run_warnings(study.scenario(run), result) : result.warnings;
  if (design_of(study, run).kind != Design::Kind::sweep) return warnings;
  for (const Output& output : declared_outputs()) {
    if (has_output(result, output.label())) continue;
    warnings.add(
        "output-missing", "",
        "there is no " + output.label() +
            ", as the scenario was simulated by a version of spate without that output; run the case afresh to get it");
  }
  return warnings;
}

PooledAcceptance pooled(const Acceptance& acceptance, const AcceptanceCounts& total) {
  if (total.records == 0) return {};
  const auto percentages = [&](const std::vector<std::int64_t>& counts) {
    std::vector<double> percent(counts.begin(), counts.end());
    for (double& each : percent) each = 100 * each / static_cast<double>(total.records);
    return percent;
  };
  return {percentages(total.accepted), percentages(total.failed), percentages(total.untested),
          acceptance_correlations(acceptance, total)};
}

}  // namespace

void ResultSet::add(std::size_t run, const ScenarioResult& result) {
  if (added_.at(run)) throw std::logic_error("a scenario was added to the result twice");
  added_[run] = true;
  const Design design = design_of(*study_, run);
  const Warnings warnings = current_warnings(*study_, run, result);
  if (design.kind == Design::Kind::sweep) warnings_.add(run, warnings);
  if (design.has_records) spate::add(acceptance_, result.acceptance);
  sensitivity_.add(run, {.peak_m3s = result.peak_m3s, .warnings = warnings});
  bands_.add(run, result);
}

void ResultSet::require_all() const {
  if (std::find(added_.begin(), added_.end(), false) != added_.end()) {
    throw std::logic_error("a scenario is missing from the result");
  }
}

StudySummary ResultSet::summarise(const std::function<Estimates(std::size_t)>& peaks,
                                  const std::function<void(std::size_t, const Envelope&)>& visit) const {
  require_all();
  StudySummary summary{.acceptance = pooled(study_->acceptance, acceptance_), .warnings = warnings_.list(*study_)};
  summary.warnings.add_all(each_envelope(*study_, peaks, visit));
  summary.warnings.add_all(sensitivity_.warnings());
  summary.warnings.add_all(bands_.warnings());
  for (const std::vector<Variation>& row : study_->sensitivity.variations) {
    summary.sensitivity.emplace_back();
    for (const Variation& variation : row) summary.sensitivity.back().push_back(sensitivity_.response(variation));
  }
  return summary;
}

}  // namespace spate
