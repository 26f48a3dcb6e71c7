// The duration of the design storm that has a flood wave's volume.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "parameters.hh"
#include "spate/core/error.hh"
#include "spate/core/units.hh"
#include "spate/ensemble/event.hh"
#include "spate/model/flood_wave.hh"
#include "spate/model/keys.hh"
#include "spate/core/text.hh"
#include "wave_sources.hh"

namespace spate::cli {
namespace {

/// The ratio between the durations that are tried first. The volume need not rise with the duration.
constexpr double kStride = 1.2;

/// A case set beside a result need not have the result's sweeps.
ChosenScenario scenario_for(const WaveSource& source, const Arguments& arguments, const Study& study) {
  if (!source.scenario) return choose_scenario(arguments, study);
  const std::size_t count = scenario_count(study);
  if (count == 1) return {0, 1, label(study, 0)};
  const ChosenScenario& stored = *source.scenario;
  if (stored.number < count && label(study, stored.number) == stored.label) return {stored.number, count, stored.label};
  return choose_scenario(arguments, study);
}

}  // namespace

Matcher::Matcher(WaveSource& source, const Arguments& arguments)
    : path_(arguments.one("--match-duration")), settings_(arguments.all("--set")), aep_(source.aep) {
  const Case input = read_case(path_, settings_);
  const ChosenScenario chosen = scenario_for(source, arguments, input.study);
  scenario_ = input.study.scenario(chosen.number);
  if (const std::string lines = title_lines(input.study.title, chosen); lines != source.heading) {
    source.heading += (source.heading.empty() || lines.empty() ? "" : "Matched with ") + lines;
  }
  if (!source.scenario) source.scenario = chosen;
  for (const std::filesystem::path& path : input_paths(path_, input)) source.inputs.push_back(path);
  append(source.warnings, input.warnings);
  append(source.warnings, extrapolation_warnings(scenario_, ari_from_aep(aep_)));

  const double area_km2 = scenario_.catchment.area_km2;
  if (!source.area_km2) source.area_km2 = area_km2;
  if (std::abs(*source.area_km2 / area_km2 - 1) > 0.005) {
    source.warnings.push_back(
        fmt::format("the wave is for {:g} km², but the case to match has {:g} km²", *source.area_km2, area_km2));
  }
}

bool Matcher::allows(double duration_h) const {
  // Only the reader of cases knows how far these fitted formulae make sense.
  if (!std::holds_alternative<GumbelMomentsDepth>(scenario_.storm.depth)) return true;
  std::vector<std::string> settings = settings_;
  settings.push_back(fmt::format("storm.duration_h={}", duration_h));
  try {
    const auto doubts_depth = [](const std::string& warning) {
      return warning.find("storm.depth.") != std::string::npos;
    };
    return std::ranges::none_of(read_case(path_, settings).warnings, doubts_depth);
  } catch (const InputError&) {
    return false;
  }
}

std::vector<double> Matcher::durations_h() const {
  const Range& range = find_path("storm.duration_h")->range;
  std::vector<double> durations{range.min, range.max};
  if (const auto* table = std::get_if<TableDepth>(&scenario_.storm.depth)) durations = table->duration_h;
  if (const auto* curve = std::get_if<ReductionDepth>(&scenario_.storm.depth)) durations = curve->duration_h;
  const double shortest_h = durations.front();
  const double longest_h = durations.back();
  for (int i = 1; shortest_h * std::pow(kStride, i) < longest_h; ++i)
    durations.push_back(shortest_h * std::pow(kStride, i));
  std::ranges::sort(durations);
  std::erase_if(durations, [&](double duration_h) { return !allows(duration_h); });
  return durations;
}

Match Matcher::storm(double duration_h) const {
  for (const PatternGroup& group : pattern_groups(scenario_)) {
    if (group.patterns == 0 && duration_h > group.above_h && duration_h <= group.up_to_h)
      return {duration_h, kNan, kNan, kNan};
  }
  Scenario scenario = scenario_;
  scenario.storm.duration_h = duration_h;
  const Event event = design_event(scenario, aep_);
  return {duration_h, value_of(event, Quantity::depth_mm), event.volume_m3, value_of(event, Quantity::peak)};
}

Match Matcher::match(double volume_m3) const {
  std::vector<Match> tried;
  const auto volume_of = [&](double duration_h) { return tried.emplace_back(storm(duration_h)).volume_m3; };
  if (const auto duration_h = matching_duration_h(durations_h(), volume_of, volume_m3)) return storm(*duration_h);

  std::erase_if(tried, [](const Match& each) { return !std::isfinite(each.volume_m3); });
  if (tried.empty()) throw InputError(path_, "allows no other duration than its own; give it a rainfall table");
  const Match nearest =
      std::ranges::min(tried, {}, [&](const Match& each) { return std::abs(each.volume_m3 - volume_m3); });
  const bool at_end = nearest.duration_h == (nearest.volume_m3 < volume_m3 ? tried.back() : tried.front()).duration_h;
  throw InputError(
      path_,
      fmt::format(
          "no storm of AEP {:g} from {:.4g} to {:.4g} h, the durations that this case allows, gives the wave's {} m³; "
          "the nearest is {} m³ at {:.4g} h. {}",
          aep_, tried.front().duration_h, tried.back().duration_h, rounded(volume_m3), rounded(nearest.volume_m3),
          nearest.duration_h,
          at_end ? "Extend its rainfall to more durations, or check its loss and the peaks"
                 : "Check its loss and the peaks"));
}

}  // namespace spate::cli
