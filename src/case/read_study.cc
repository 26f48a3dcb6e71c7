// Each design of runs changes some keys of the case. Every run is checked once, and then kept as typed values, but for
// the many realisations of an uncertainty band.
#include "case/read_study.hh"

#include <algorithm>
#include <array>
#include <mutex>

#include "case/readers.hh"
#include "case/scenario_table.hh"
#include "case/sensitivity.hh"
#include "case/sweeps.hh"
#include "case/uncertainty.hh"
#include "spate/core/text.hh"

namespace spate::case_file {
namespace {

/// The scenarios that are still worth checking once the case is known to be wrong, so that a refusal stays quick.
constexpr std::size_t kMostCheckedInVain = 10'000;

Scenario build(const Grid& grid, const Node& root, Files& files, Report& report,
               std::vector<SuppliedValue>* supplied = nullptr) {
  return read_scenario(Section(&root, "", keys_of(""), grid.methods, report), grid.scenarios, files, supplied);
}

/// The earlier scenarios that differ from this one in one sweep alone, where they have its first setting.
std::vector<std::size_t> neighbours(const Grid& grid, std::size_t scenario) {
  std::vector<std::size_t> found;
  std::size_t stride = grid.scenarios;
  for (const Axis& axis : grid.axes) {
    stride /= axis.count;
    if (const std::size_t setting = scenario / stride % axis.count; setting > 0)
      found.push_back(scenario - setting * stride);
  }
  return found;
}

/// Adds the scenarios after the first. Each sweep alone is checked beforehand: that finds nearly every problem long
/// before the end of a large product of sweeps.
void add_scenarios(const Grid& grid, Files& files, Report& report, ScenarioTable& runs) {
  std::size_t in_vain = 0;
  const auto each_scenario = [&](std::size_t count, std::size_t stride, bool keep) {
    for (std::size_t i = 1; i < count && in_vain < kMostCheckedInVain && !report.full(); ++i) {
      Scenario scenario = build(grid, *scenario_tree(grid, i * stride), files, report);
      if (report.has_problems()) {
        ++in_vain;
      } else if (keep) {
        runs.add(std::move(scenario), neighbours(grid, i));
      }
    }
  };
  std::size_t stride = grid.scenarios;
  for (const Axis& axis : grid.axes) {
    stride /= axis.count;
    if (axis.count < grid.scenarios) each_scenario(axis.count, stride, false);
  }
  each_scenario(grid.scenarios, 1, true);
}

/// They bypass the report, which keeps only a few for one key.
Warnings read_warnings(const Section& top) {
  Warnings warnings;
  for (const std::string& text : top.texts("warnings").value_or(std::vector<std::string>()))
    warnings.add("noted-in-case", top.report().where(top.given("warnings")->place, "warnings"), printable(text));
  return warnings;
}

/// With the Data Hub's losses written into it, so that a factor can multiply them.
Grid with_supplied_losses(Grid grid, const std::vector<SuppliedValue>& supplied) {
  const auto changes_hub = [](const Axis& axis) { return std::ranges::count(axis.keys, "data_hub") > 0; };
  for (const SuppliedValue& each : supplied) {
    if (!is_within(each.key, "loss") || std::ranges::any_of(grid.axes, changes_hub)) continue;
    const NodePtr value = parse_value(each.value, each.key, Source::setting);
    grid.base = with(*grid.base, "loss", moved(*value, leaf_of(each.key), Source::file));
  }
  return grid;
}

/// Adds the runs of [uncertainty] to a study that has all its others.
void add_realisations(const Grid& grid, const std::shared_ptr<Files>& files, Report& report, Study& study) {
  const auto uncertain =
      std::make_shared<const UncertainKeys>(read_uncertainty(grid, study.simulation, *files, report));
  const auto shared_grid = std::make_shared<const Grid>(grid);
  const BuildScenario build_one = [=, mutex = std::make_shared<std::mutex>()](const Node& root, Report& trial) {
    const std::lock_guard lock(*mutex);  // for the files' caches, as a program may ask for runs from several threads
    return build(*shared_grid, root, *files, trial);
  };
  check_realisations(*uncertain, grid, build_one, report);
  report.throw_problems();
  if (uncertain->keys.empty()) return;
  const std::size_t first_run = run_count(study);
  study.uncertainty = uncertain->summary;
  study.scenario = [=, end = run_count(study), kept = std::make_shared<const Study>(study)](std::size_t run) {
    if (run < first_run || run >= end) return kept->scenario(run);
    return realised_scenario(*uncertain, *shared_grid, build_one, realisation_of(*kept, run - first_run));
  };
}

}  // namespace

Case read_study(const NodePtr& root, const std::shared_ptr<Files>& shared_files, Report& report) {
  Files& files = *shared_files;
  const Grid grid = read_grid(root, report);
  const Section top(root.get(), "", keys_of(""), grid.methods, report);
  const auto runs = std::make_shared<ScenarioTable>();
  Case input;
  Study& study = input.study;
  study.title = top.text("title").value_or("");
  input.warnings = read_warnings(top);
  runs->add(build(grid, *scenario_tree(grid, kBaseRun), files, report, &input.supplied), {});
  study.simulation = runs->at(kBaseRun).simulation;
  study.acceptance = read_acceptance(top, study.simulation.series);
  add_scenarios(grid, files, report, *runs);
  study.fits = read_fits(top, study.simulation.series);
  input.observed = read_observed(top, study.simulation, runs->at(kBaseRun).catchment.area_km2, files);
  input.continuous = read_continuous_check(top, runs->at(kBaseRun), files);
  warn_of_observed_means(top, input, runs->at(kBaseRun));
  study.sensitivity = read_sensitivity(grid, report);
  report.throw_problems();

  study.sweeps = describe_sweeps(grid);
  study.envelope = grid.envelope;
  const AddRun add_run = [&](const Node& varied, Report& trial) -> std::optional<std::size_t> {
    Scenario scenario = build(grid, varied, files, trial);
    if (trial.has_problems()) return std::nullopt;
    scenario.simulation.keep_events = 0;
    runs->add(std::move(scenario), std::array{kBaseRun, runs->size() - 1});
    return runs->size() - 1;
  };
  add_variations(study.sensitivity, grid, add_run);
  study.scenario = [runs](std::size_t run) { return runs->at(run); };
  if (top.has("uncertainty")) add_realisations(with_supplied_losses(grid, input.supplied), shared_files, report, study);
  return input;
}

}  // namespace spate::case_file
