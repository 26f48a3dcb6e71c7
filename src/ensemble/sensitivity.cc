#include "spate/ensemble/sensitivity.hh"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "spate/ensemble/design.hh"

namespace spate {

void SensitivityTable::add(std::size_t run, const ScenarioResult& result) {
  if (run != kBaseRun && design_of(*study_, run).kind != Design::Kind::one_at_a_time) return;
  runs_[run] = {result.peak_m3s.value, result.warnings};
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
  std::map<std::string, std::pair<Diagnostic, std::vector<double>>> with_percent;  // by line
  bool varied = false;
  bool moved = false;
  for (std::size_t i = 0; i < sensitivity.percent.size(); ++i) {
    const std::size_t run = sensitivity.variations[key][i].run.value_or(kBaseRun);
    varied |= run != kBaseRun;
    moved |= runs_.at(run).peak_m3s != base.peak_m3s;
    for (const Diagnostic& warning : runs_.at(run).warnings.values()) {
      if (std::ranges::count(base.warnings, warning.line()) > 0) continue;
      auto& percent = with_percent.try_emplace(warning.line(), warning, std::vector<double>()).first->second.second;
      percent.push_back(sensitivity.percent[i]);
    }
  }
  Warnings found;
  const std::string& name = sensitivity.keys[key];
  if (varied && !moved) {
    found.add("key-without-effect", "", fmt::format("varying {} changes no flood; the case may not use it", name));
  }
  for (const auto& [line, entry] : with_percent) {
    const auto& [warning, percent] = entry;
    found.add(warning.followed_by(fmt::format(" (with {} varied by {:+g}%)", name, fmt::join(percent, "%, "))));
  }
  return found;
}

Warnings SensitivityTable::warnings() const {
  const std::size_t keys = study_->sensitivity.keys.size();
  if (keys == 0) return {};
  std::vector<double> dry;
  for (std::size_t i = 0; i < study_->simulation.aep.size(); ++i) {
    if (runs_.at(kBaseRun).peak_m3s[i] == 0) dry.push_back(study_->simulation.aep[i]);
  }
  Warnings found;
  if (!dry.empty()) {
    found.add("base-flood-zero", "",
              fmt::format("the base flood at AEP {:g} is zero, so it has no change in percent; /sensitivity/peak holds "
                          "the varied floods",
                          fmt::join(dry, ", ")));
  }
  for (std::size_t key = 0; key < keys; ++key) found.add_all(key_warnings(key));
  return found;
}

}  // namespace spate
