#include "spate/ensemble/merged_warnings.hh"

#include <fmt/format.h>

#include <iterator>

#include "ensemble/some_of.hh"

namespace spate {
namespace {

/// Enough to show how the numbers range, without burying the other warnings.
constexpr std::size_t kWordingsPerKind = 5;

/// A program written for release 0.1 gives warnings without codes. For those, the words without their numbers stand in.
std::string kind_of(const Diagnostic& warning) {
  if (warning.code() != kUncoded) return warning.code();
  std::string words = warning.line();
  std::erase_if(words, [](char c) { return std::string_view("0123456789e+-., ").find(c) != std::string_view::npos; });
  return words;
}

/// An entry that is dropped can never be among the least again, so those that stay have been counted in full.
template <class Sorted>
void keep_least(Sorted& sorted, std::size_t count) {
  if (sorted.size() > count) sorted.erase(std::prev(sorted.end()));
}

}  // namespace

void MergedWarnings::add(std::size_t scenario, const Warnings& warnings) {
  std::set<std::string> seen;
  for (const Diagnostic& warning : warnings.values()) {
    if (!seen.insert(warning.line()).second) continue;
    Kind& kind = kinds_[kind_of(warning)];
    ++kind.count;
    Wording& wording = kind.wordings.try_emplace(warning.line(), Wording{warning}).first->second;
    ++wording.count;
    wording.first_scenarios.insert(scenario);
    keep_least(wording.first_scenarios, kMostNamed);
    keep_least(kind.wordings, kWordingsPerKind);
  }
}

Warnings MergedWarnings::list(const Study& study) const {
  const std::size_t scenarios = scenario_count(study);
  Warnings merged;
  for (const auto& [name, kind] : kinds_) {
    std::size_t left_out = kind.count;
    for (const auto& [line, wording] : kind.wordings) {
      std::vector<std::string> labels;
      for (const std::size_t scenario : wording.first_scenarios) labels.push_back(label(study, scenario));
      merged.add(wording.warning.followed_by(
          wording.count == scenarios ? "" : in_some_of(wording.count, scenarios, "scenarios", labels)));
      left_out -= wording.count;
    }
    if (left_out == 0) continue;
    merged.add(kind.wordings.begin()->second.warning.code(), "",
               fmt::format("and {} more like the last, with other numbers", left_out));
  }
  return merged;
}

}  // namespace spate
