#include "spate/ensemble/sensitivity.hh"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace spate {

void SensitivityTable::add(std::size_t run, const ScenarioResult& result) {
  if (run == kBaseRun || run >= scenario_count(*study_)) runs_[run] = {result.peak_m3s.value, result.warnings};
}

SensitivityResponse SensitivityTable::response(const Variation& variation) const {
  const std::vector<double>& base = runs_.at(kBaseRun).peak_m3s;
  const std::vector<double> missing(base.size(), kNan);
  SensitivityResponse found{variation.run ? runs_.at(*variation.run).peak_m3s : missing, missing};
  for (std::size_t i = 0; i < base.size(); ++i) {
    if (variation.run && base[i] > 0) found.peak_change_percent[i] = 100 * (found.peak_m3s[i] / base[i] - 1);
  }
  return found;
}

Warnings SensitivityTable::key_warnings(std::size_t key) const {
  const Sensitivity& sensitivity = study_->sensitivity;
  const Run& base = runs_.at(kBaseRun);
  std::map<std::string, std::vector<double>> percent_by_warning;
  bool varied = false;
  bool moved = false;
  for (std::size_t i = 0; i < sensitivity.percent.size(); ++i) {
    const std::size_t run = sensitivity.variations[key][i].run.value_or(kBaseRun);
    varied |= run != kBaseRun;
    moved |= runs_.at(run).peak_m3s != base.peak_m3s;
    for (const std::string& text : runs_.at(run).warnings) {
      if (std::ranges::count(base.warnings, text) == 0) percent_by_warning[text].push_back(sensitivity.percent[i]);
    }
  }
  std::vector<std::string> lines;
  const std::string& name = sensitivity.keys[key];
  if (varied && !moved) lines.push_back(fmt::format("varying {} changes no flood; the case may not use it", name));
  for (const auto& [text, percent] : percent_by_warning) {
    lines.push_back(fmt::format("{} (with {} varied by {:+g}%)", text, name, fmt::join(percent, "%, ")));
  }
  return lines;
}

Warnings SensitivityTable::warnings() const {
  const std::size_t keys = study_->sensitivity.keys.size();
  if (keys == 0) return {};
  std::vector<double> dry;
  for (std::size_t i = 0; i < study_->simulation.aep.size(); ++i) {
    if (runs_.at(kBaseRun).peak_m3s[i] == 0) dry.push_back(study_->simulation.aep[i]);
  }
  std::vector<std::string> lines;
  if (!dry.empty()) {
    lines.push_back(fmt::format(
        "the base flood at AEP {:g} is zero, so it has no change in percent; /sensitivity/peak holds the varied floods",
        fmt::join(dry, ", ")));
  }
  for (std::size_t key = 0; key < keys; ++key) std::ranges::move(key_warnings(key), std::back_inserter(lines));
  return lines;
}

}  // namespace spate
