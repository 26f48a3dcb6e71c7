#include "spate/workflows/scenario_choice.hh"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>

#include "spate/core/error.hh"
#include "spate/core/text.hh"
#include "spate/core/units.hh"

namespace spate {

ChosenScenario choose_scenario(const std::optional<std::string>& wanted, std::size_t count,
                               const std::function<std::string(std::size_t)>& label_of) {
  const std::string text = wanted.value_or("0");
  std::size_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error == std::errc() && end == text.data() + text.size() && number < count)
    return {number, count, label_of(number)};

  std::vector<std::size_t> found;
  for (std::size_t i = 0; i < count && found.size() < 2; ++i) {
    if (label_of(i) == text) found.push_back(i);
  }
  if (found.size() == 1) return {found[0], count, text};
  if (!found.empty()) {
    throw InputError(fault::kAmbiguous, option_name("scenario"),
                     fmt::format("scenarios {} both have this label; give the number", fmt::join(found, " and ")));
  }
  constexpr std::size_t kMostListed = 12;
  std::vector<std::string> listed;
  for (std::size_t i = 0; i < std::min(count, kMostListed); ++i)
    listed.push_back(fmt::format("{} \"{}\"", i, label_of(i)));
  throw InputError(fault::kUnknown, option_name("scenario"),
                   fmt::format("found \"{:.80}\"; expected a number from 0 to {}, or a label: {}{}", text, count - 1,
                               fmt::join(listed, ", "), count > kMostListed ? " and so on" : ""));
}

ChosenScenario choose_scenario(const std::optional<std::string>& wanted, const Study& study) {
  return choose_scenario(wanted, scenario_count(study), [&](std::size_t i) { return label(study, i); });
}

Warnings extrapolation_warnings(const Scenario& scenario, double ari_years) {
  constexpr double kSinglePrecision = 1e-5;  // as an event's ARI is
  const double last_ari = rarest_tabulated_ari(scenario.storm.depth);
  Warnings warnings;
  if (ari_years <= last_ari * (1 + kSinglePrecision)) return warnings;
  warnings.add(
      "extrapolated-rain", "",
      fmt::format(
          "this rain, of AEP {:.3g} (ARI {} years), is extrapolated past the table's last column (ARI {} years)",
          aep_from_ari(ari_years), rounded(ari_years), rounded(last_ari)));
  return warnings;
}

}  // namespace spate
