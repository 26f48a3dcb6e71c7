// The cases that [uncertainty] runs. They are made on demand, as there may be millions.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "case/uncertainty.hh"
#include "case/varied_key.hh"

namespace spate::case_file {
namespace {

/// Enough to meet values that do not go together, in a fraction of a second.
constexpr std::size_t kMostPointsChecked = 1024;

/// A scenario whose methods lack the key stays as it is.
NodePtr with_value(NodePtr root, const UncertainKey& key, double value) {
  if (!why_not_varied(*root, key.path, key.is_factor).empty()) return root;
  return with(*root, parent_of(key.path),
              key.is_factor ? scaled(*value_in(*root, key.path), value)
                            : share({.name = std::string(leaf_of(key.path)), .value = value}));
}

double value_of(const UncertainKey& key, const Realisation& which) {
  return key.values[which.sample_of(key.draw)][which.point];
}

std::string setting_text(const UncertainKey& key, double value) {
  return fmt::format("{} {} {:.4g}", key.path, key.is_factor ? "times" : "=", value);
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
      return report.problems({{fault::kBadValue, key.place,
                               fmt::format("can take the case out of range, so narrow it{}. With {}{}: {}",
                                           key.distribution ? " with a min and a max" : "", setting_text(key, probe),
                                           in_scenario(grid, scenario), trial.first_problem())}});
    }
  }
}

/// A band that is not about the case's own curve is likelier a slip than a wish.
void warn_if_apart(const UncertainKey& key, const Node& base, Report& report) {
  if (!why_not_varied(base, key.path).empty()) return;
  if (!key.is_factor && value_in(base, key.path)->place.source == Source::setting) {
    return report.warn({"setting-not-in-band", key.place,
                        fmt::format("takes the place of {}, so the value from {} moves the case's own floods but not "
                                    "the band; make the doubt a factor, or change it too",
                                    key.path, option_name("set"))});
  }
  const double own = key.is_factor ? 1 : number_of(*value_in(base, key.path)).value_or(kNan);
  const auto [least, greatest] = std::ranges::minmax(key.values.front());
  if (!(own < least || own > greatest)) return;
  report.warn({"own-value-outside", key.place,
               key.is_factor ? fmt::format("is a factor on the case's {}, and runs from {:.4g} to {:.4g}, which leaves "
                                           "out 1; the band may not hold the case's own floods",
                                           key.path, least, greatest)
                             : fmt::format("runs from {:.4g} to {:.4g}, but the case's own {} is {:g}; the band may "
                                           "not hold the case's own floods",
                                           least, greatest, key.path, own)});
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
    } else {
      report.problems({{fault::kConflict, key.place,
                        fmt::format("{} changes no flood, as the case does not use it{}; leave it out", key.path,
                                    key.is_factor ? " or gives it as 0" : "")}});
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
