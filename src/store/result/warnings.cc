#include "spate/store/warnings.hh"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <iterator>

namespace spate {
namespace {

constexpr std::size_t kWordingsPerKind = 5;
constexpr std::size_t kScenariosNamed = 3;

std::string without_numbers(std::string text) {
  std::erase_if(text, [](char c) { return std::string_view("0123456789e+-., ").find(c) != std::string_view::npos; });
  return text;
}

/// An entry that is dropped can never be among the least again, so those that stay have been counted in full.
template <class Sorted>
void keep_least(Sorted& sorted, std::size_t count) {
  if (sorted.size() > count) sorted.erase(std::prev(sorted.end()));
}

std::string name_scenarios(const Study& study, const std::set<std::size_t>& first, std::size_t count) {
  std::vector<std::string> labels;
  labels.reserve(first.size());
  for (const std::size_t scenario : first) labels.push_back('"' + label(study, scenario) + '"');
  return fmt::format(" (in {} of {} scenarios: {}{})", count, scenario_count(study), fmt::join(labels, ", "),
                     count > first.size() ? ", ..." : "");
}

}  // namespace

void WarningList::add(std::size_t scenario, const Warnings& warnings) {
  for (const std::string& text : std::set<std::string>(warnings.begin(), warnings.end())) {
    Kind& kind = kinds_[without_numbers(text)];
    ++kind.count;
    Concerned& concerned = kind.wordings[text];
    ++concerned.count;
    concerned.first.insert(scenario);
    keep_least(concerned.first, kScenariosNamed);
    keep_least(kind.wordings, kWordingsPerKind);
  }
}

std::vector<std::string> WarningList::merged(const Case& input) const {
  std::vector<std::string> lines = input.warnings;
  for (const auto& [key, kind] : kinds_) {
    std::size_t left_out = kind.count;
    for (const auto& [text, concerned] : kind.wordings) {
      const bool all = concerned.count == scenario_count(input.study);
      lines.push_back(all ? text : text + name_scenarios(input.study, concerned.first, concerned.count));
      left_out -= concerned.count;
    }
    if (left_out > 0) lines.push_back(fmt::format("and {} more like the last, with other numbers", left_out));
  }
  return lines;
}

}  // namespace spate
