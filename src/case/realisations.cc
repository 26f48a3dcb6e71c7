// The cases that [uncertainty] runs. They are made on demand, as there may be millions.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "case/uncertainty.hh"
#include "case/varied_key.hh"

namespace spate::case_file {
namespace {

/// Enough to meet values that do not go together, in a fraction of a second.
constexpr std::size_t kMostPointsChecked = 1024;

/// A scenario whose methods lack the key stays as it is.
NodePtr with_value(NodePtr root, const UncertainKey& key, double value) {
  if (!why_not_used(*root, key).empty()) return root;
  const Node* own = value_in(*root, key.path);
  if (key.applied == Applied::factor) return with(*root, parent_of(key.path), scaled(*own, value));
  if (key.applied == Applied::offset) value += number_of(*own).value_or(kNan);
  return with(*root, parent_of(key.path), share({.name = std::string(leaf_of(key.path)), .value = value}));
}

double value_of(const UncertainKey& key, const Realisation& which) {
  return key.values[which.sample_of(key.draw)][which.point];
}

std::string setting_text(const UncertainKey& key, double value) {
  constexpr std::array kSigns{"=", "times", "plus"};
  return fmt::format("{} {} {:.4g}", key.path, kSigns.at(static_cast<std::size_t>(key.applied)), value);
}

/// For a user who may have meant values.
std::string implied_factor_note(const UncertainKey& key) {
  if (!key.is_implied_factor) return "";
  return fmt::format(". It is a factor, since {} is a distribution or a list in the case", key.path);
}

std::string in_scenario(const Grid& grid, std::size_t scenario) {
  return grid.scenarios > 1 ? fmt::format(" in scenario {}", scenario) : "";
}

/// Whether the scenario's floods could differ between the key's least and greatest value, with the other keys as in the
/// first realisation. The channel's length and slope count only through what is derived from them.
bool has_effect(const UncertainKeys& uncertain, const UncertainKey& key, const NodePtr& base,
                const BuildScenario& build) {
  Report trial("");
  std::vector<Scenario> ends;
  for (const double probe : key.probes) {
    NodePtr root = base;
    for (const UncertainKey& each : uncertain.keys)
      root = with_value(root, each, &each == &key ? probe : value_of(each, {}));
    Catchment& catchment = ends.emplace_back(build(*root, trial)).catchment;
    catchment = {.area_km2 = catchment.area_km2};
  }
  const auto says_unused = [&](const Diagnostic& warning) {
    return warning.code() == "unused-key" && warning.place().ends_with(key.path);
  };
  return trial.has_problems() ||
         (ends.front() != ends.back() && std::ranges::none_of(trial.warnings().values(), says_unused));
}

void check_range(const UncertainKey& key, const Grid& grid, const BuildScenario& build, Report& report) {
  for (std::size_t scenario = 0; scenario < grid.scenarios; ++scenario) {
    const NodePtr base = scenario_tree(grid, scenario);
    for (const double probe : key.probes) {
      Report trial("");
      build(*with_value(base, key, probe), trial);
      if (!trial.has_problems()) continue;
      return report.problems(
          {{fault::kBadValue, key.place,
            fmt::format("must keep the case valid at all its values, but with {}{} it is refused: {}{}",
                        setting_text(key, probe), in_scenario(grid, scenario), trial.first_problem(),
                        implied_factor_note(key))}});
    }
  }
}

/// A band that is not about the case's own curve is likelier a slip than a wish.
void warn_if_apart(const UncertainKey& key, const Node& base, Report& report) {
  if (!why_not_varied(base, key.path).empty()) return;
  const Node& own = *value_in(base, key.path);
  const bool replaces = key.applied == Applied::in_place;
  const double unchanged = replaces ? number_of(own).value_or(kNan) : (key.applied == Applied::factor ? 1 : 0);
  const auto [least, greatest] = std::ranges::minmax(key.values.front());
  if (unchanged < least || unchanged > greatest) {
    report.warn(
        {"own-value-outside", key.place,
         fmt::format("runs from {:.4g} to {:.4g}, which leaves out {}{:g}, so the band is not about the case's "
                     "own floods{}",
                     least, greatest, replaces ? "the case's own " : "", unchanged,
                     replaces ? ". If these are ratios to that value, make them a factor" : implied_factor_note(key))});
  } else if (replaces && own.place.source == Source::setting) {
    report.warn({"setting-not-in-band", key.place,
                 fmt::format("takes the place of {}, so the value from {} moves the case's own floods but not the "
                             "band; make the doubt a factor or an offset, or change it too",
                             key.path, option_name("set"))});
  }
}

/// Of a sweep that leaves a scenario without the key, or that may change what the key takes the place of.
void warn_of_sweeps(const UncertainKey& key, const Grid& grid, Report& report) {
  const auto derives_values = [](const std::string& swept) {
    return is_within(swept, "catchment") || is_within(swept, "routing.regression") || swept == "data_hub";
  };
  for (std::size_t scenario = 0; scenario < grid.scenarios; ++scenario) {
    if (why_not_used(*scenario_tree(grid, scenario), key).empty()) continue;
    report.warn({"doubt-not-in-scenario", key.place,
                 fmt::format("does not apply{}, whose band leaves this doubt out; give that scenario's own keys their "
                             "doubts too",
                             in_scenario(grid, scenario))});
    break;
  }
  const NodePtr base = scenario_tree(grid, kBaseRun);
  if (!why_not_used(*base, key).empty() || why_not_varied(*base, key.path).empty()) return;
  for (const Axis& axis : grid.axes) {
    if (const auto swept = std::ranges::find_if(axis.keys, derives_values); swept != axis.keys.end()) {
      return report.warn({"sweep-not-in-band", key.place,
                          fmt::format("takes the place of a derived value, so the bands miss any effect that the sweep "
                                      "of {} has on it; sweep {} with that key, and make the doubt a factor",
                                      *swept, key.path)});
    }
  }
}

}  // namespace

void check_realisations(const UncertainKeys& uncertain, const Grid& grid, const BuildScenario& build, Report& report) {
  for (const UncertainKey& key : uncertain.keys) check_range(key, grid, build, report);
  if (report.has_problems()) return;
  for (const UncertainKey& key : uncertain.keys) {
    bool is_used = key.probes.front() == key.probes.back();  // a column may hold one value
    for (std::size_t i = 0; !is_used && i < grid.scenarios; ++i)
      is_used = has_effect(uncertain, key, scenario_tree(grid, i), build);
    if (is_used) {
      warn_if_apart(key, *scenario_tree(grid, kBaseRun), report);
      warn_of_sweeps(key, grid, report);
    } else {
      report.problems({{fault::kConflict, key.place,
                        fmt::format("{} changes no flood, as the case does not use it{}; leave it out", key.path,
                                    key.applied == Applied::factor ? " or gives it as 0" : "")}});
    }
  }
  const std::size_t points = uncertain.summary.realisations;
  try {
    for (std::size_t i = 0, count = std::min(points, kMostPointsChecked); i < count; ++i)
      realised_scenario(uncertain, grid, build, {.point = i * points / count});
  } catch (const InputError& error) {
    report.problems(error.faults());
  }
}

Scenario realised_scenario(const UncertainKeys& uncertain, const Grid& grid, const BuildScenario& build,
                           const Realisation& which) {
  NodePtr root = scenario_tree(grid, which.scenario);
  for (const UncertainKey& key : uncertain.keys) {
    if (!which.is_control) root = with_value(std::move(root), key, value_of(key, which));
  }
  Report trial("");
  Scenario scenario = build(*root, trial);
  if (trial.has_problems()) {
    std::vector<std::string> settings;
    for (const UncertainKey& key : uncertain.keys) settings.push_back(setting_text(key, value_of(key, which)));
    throw InputError(fault::kConflict, uncertain.place,
                     fmt::format("the values of a realisation do not go together, so narrow them. With {}{}: {}",
                                 fmt::join(settings, ", "), in_scenario(grid, which.scenario), trial.first_problem()));
  }
  // So few events reach rare floods only by Sobol sampling.
  Simulation& simulation = scenario.simulation;
  simulation.sampling = Sampling::sobol;
  simulation.events = uncertain.summary.events;
  simulation.keep_events = 0;
  simulation.tolerance_percent.reset();
  return scenario;
}

}  // namespace spate::case_file
