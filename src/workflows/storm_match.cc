#include "workflows/storm_match.hh"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "spate/core/error.hh"
#include "spate/core/text.hh"
#include "spate/workflows/event.hh"
#include "spate/workflows/scenario_summary.hh"

namespace spate {
namespace {

/// Only the reader of cases knows how far the fitted formulae of a depth make sense.
bool formulae_hold_at(CaseDocument document, double duration_h) {
  try {
    return !document.set("storm.duration_h", duration_h).validate().warnings.has("depth-formula-range");
  } catch (const InputError&) {
    return false;
  }
}

/// The durations that are tried first, rising, over all that the scenario's rainfall covers.
std::vector<double> durations_to_try_h(const CaseDocument& document, const Depth& depth) {
  constexpr double kRatio = 1.2;  // close, as the volume need not rise with the duration
  std::vector<double> durations{duration_option().min, duration_option().max};
  if (const auto* table = std::get_if<TableDepth>(&depth)) durations = table->duration_h;
  if (const auto* curve = std::get_if<ReductionDepth>(&depth)) durations = curve->duration_h;
  const double shortest_h = durations.front();
  const double longest_h = durations.back();
  for (int i = 1; shortest_h * std::pow(kRatio, i) < longest_h; ++i)
    durations.push_back(shortest_h * std::pow(kRatio, i));
  std::ranges::sort(durations);
  if (std::holds_alternative<GumbelMomentsDepth>(depth)) {
    std::erase_if(durations, [&](double duration_h) { return !formulae_hold_at(document, duration_h); });
  }
  return durations;
}

/// Its volume is NaN if the scenario has no pattern for the duration.
MatchedStorm storm_lasting(Scenario scenario, double aep, double duration_h) {
  for (const PatternGroupSummary& group : pattern_group_summaries(scenario)) {
    const bool covers = duration_h > group.above_h && duration_h <= group.up_to_h;
    if (covers && group.patterns == 0) return {duration_h, kNan, kNan, kNan};
  }
  scenario.storm.duration_h = duration_h;
  const Event event = design_event(scenario, aep);
  return {duration_h, value_of(event, Quantity::depth_mm), event.volume_m3, value_of(event, Quantity::peak)};
}

std::string why_no_match(std::vector<MatchedStorm> tried, double aep, double volume_m3) {
  std::erase_if(tried, [](const MatchedStorm& each) { return !std::isfinite(each.volume_m3); });
  if (tried.empty()) return "allows no other duration than its own; give it a rainfall table";
  const MatchedStorm nearest =
      std::ranges::min(tried, {}, [&](const MatchedStorm& each) { return std::abs(each.volume_m3 - volume_m3); });
  const bool at_end = nearest.duration_h == (nearest.volume_m3 < volume_m3 ? tried.back() : tried.front()).duration_h;
  return fmt::format(
      "no storm of AEP {:g} from {:.4g} to {:.4g} h, the durations that this case allows, gives the wave's {} m³; "
      "the nearest is {} m³ at {:.4g} h. {}",
      aep, tried.front().duration_h, tried.back().duration_h, rounded(volume_m3), rounded(nearest.volume_m3),
      nearest.duration_h,
      at_end ? "Extend its rainfall to more durations, or check its loss and the peaks"
             : "Check its loss and the peaks");
}

}  // namespace

MatchedStorm match_storm(const CaseDocument& document, const Scenario& scenario, double aep, double volume_m3) {
  std::vector<MatchedStorm> tried;
  const auto volume_of = [&](double duration_h) {
    return tried.emplace_back(storm_lasting(scenario, aep, duration_h)).volume_m3;
  };
  const auto duration_h = matching_duration_h(durations_to_try_h(document, scenario.storm.depth), volume_of, volume_m3);
  if (duration_h) return storm_lasting(scenario, aep, *duration_h);
  throw InputError(fault::kNoSolution, document.path().string(), why_no_match(std::move(tried), aep, volume_m3));
}

}  // namespace spate
