#include "spate/ensemble/study.hh"

#include <algorithm>

#include "spate/core/expect.hh"

namespace spate {

bool is_numeric(const Sweep& sweep, std::size_t key) {
  SPATE_EXPECT(key < sweep.keys.size());
  return std::ranges::all_of(sweep.values, [&](const auto& setting) { return setting[key].number.has_value(); });
}

std::vector<std::size_t> settings(const Study& study, std::size_t scenario) {
  std::vector<std::size_t> chosen(study.sweeps.size());
  for (std::size_t i = chosen.size(); i-- > 0;) {
    chosen[i] = scenario % study.sweeps[i].values.size();
    scenario /= study.sweeps[i].values.size();
  }
  return chosen;
}

std::string label(const Study& study, std::size_t scenario) {
  if (study.sweeps.empty()) return "base";
  const std::vector<std::size_t> chosen = settings(study, scenario);
  std::string text;
  for (std::size_t i = 0; i < chosen.size(); ++i) text += (i > 0 ? ", " : "") + study.sweeps[i].labels[chosen[i]];
  return text;
}

}  // namespace spate
