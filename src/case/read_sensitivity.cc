// Which keys and percentages [sensitivity] takes.
#include <fmt/format.h>

#include <algorithm>

#include "case/sensitivity.hh"
#include "case/varied_key.hh"

namespace spate::case_file {
namespace {

constexpr std::size_t kMostPercentages = 200;

std::vector<double> read_percent(const Section& section) {
  const auto percent = section.numbers("percent");
  if (!percent) return {};
  std::vector<double> sorted = *percent;
  std::ranges::sort(sorted);
  if (sorted.empty() || sorted.size() > kMostPercentages) {
    section.problem("percent", fmt::format("found {} values; expected 1 to {}", sorted.size(), kMostPercentages));
  } else if (const auto twin = std::ranges::adjacent_find(sorted); twin != sorted.end()) {
    section.problem("percent", fmt::format("found {} twice; list each percentage once", *twin));
  } else if (sorted.front() > -1 && sorted.back() < 1 && (sorted.front() != 0 || sorted.back() != 0)) {
    section.warn("tiny-percentages", "percent",
                 "every change is below 1%; these are percentages, so a tenth more is 10, not 0.1");
  }
  return *percent;
}

}  // namespace

Sensitivity read_sensitivity(const Grid& grid, Report& report) {
  if (child(*grid.base, "sensitivity") == nullptr) return {};
  const NodePtr base = scenario_tree(grid, kBaseRun);
  const Section section = Section(base.get(), "", keys_of(""), grid.methods, report).section("sensitivity");
  Sensitivity sensitivity{.percent = read_percent(section)};
  const std::vector<std::string> keys = section.texts("keys").value_or(std::vector<std::string>());
  for (std::size_t i = 0; i < keys.size() && !report.full(); ++i) {
    const std::string& key = keys[i];
    const Node* at = section.given("keys")->children[i].get();
    if (std::ranges::count(sensitivity.keys, key) > 0) {
      section.problem("keys", fmt::format("found {} twice; list each key once", key), at);
    } else if (std::string message = why_not_varied(*base, key); !message.empty()) {
      section.problem("keys", std::move(message), at);
    } else {
      sensitivity.keys.push_back(key);
      if (number_of(*value_in(*base, key)) != 0.0) continue;
      section.warn("zero-base-value", "keys",
                   key + " is 0 in the base case, which no percentage changes; vary it with a [[sweep]]", at);
    }
  }
  return sensitivity;
}

}  // namespace spate::case_file
