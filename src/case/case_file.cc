#include "spate/case/case_file.hh"

#include <memory>

#include "case/files.hh"
#include "case/overrides.hh"
#include "case/readers.hh"
#include "case/sensitivity.hh"
#include "case/sweeps.hh"
#include "spate/formats/text.hh"

namespace spate {
namespace {

using case_file::Files;
using case_file::Grid;
using case_file::Node;
using case_file::NodePtr;
using case_file::Report;
using case_file::Section;

Scenario build(const Grid& grid, const Node& root, Files& files, Report& report) {
  return read_scenario(Section(&root, "", keys_of(""), grid.methods, report), grid.scenarios, files);
}

Scenario build(const Grid& grid, std::size_t scenario, Files& files, Report& report) {
  return build(grid, *scenario_tree(grid, scenario), files, report);
}

/// Each sweep alone comes first: that finds nearly every problem long before the end of a large product of sweeps.
void check_scenarios(const Grid& grid, Files& files, Report& report) {
  std::size_t patience = 10'000;  // the scenarios still worth checking once the case is known to be wrong
  const auto check = [&](std::size_t count, std::size_t stride) {
    for (std::size_t i = 1; i < count && patience > 0 && !report.full(); ++i) {
      build(grid, i * stride, files, report);
      if (report.has_problems()) --patience;
    }
  };
  std::size_t stride = grid.scenarios;
  for (const case_file::Axis& axis : grid.axes) {
    stride /= axis.count;
    if (axis.count < grid.scenarios) check(axis.count, stride);
  }
  check(grid.scenarios, 1);
}

}  // namespace

Case read_case(const std::filesystem::path& path, const std::vector<std::string>& settings) {
  TextFile file = read_text(path, kCaseFileLimit);
  const NodePtr written = case_file::parse_toml(file.text, path.string());
  if (written->children.empty() && settings.empty()) {
    throw InputError(path.string(), "the case is empty; it needs [catchment], [storm], [loss] and [routing]");
  }
  Report report(path.string());
  const NodePtr root = apply_settings(written, settings, report);
  const auto grid = std::make_shared<const Grid>(read_grid(root, report));
  const auto files = std::make_shared<Files>(path.parent_path());

  Case result;
  const Section top(root.get(), "", keys_of(""), grid->methods, report);
  result.study.title = top.text("title").value_or("");
  result.study.simulation = build(*grid, 0, *files, report).simulation;
  result.study.acceptance = read_acceptance(top, result.study.simulation.series);
  check_scenarios(*grid, *files, report);
  result.study.fits = read_fits(top, result.study.simulation.series);
  result.observed = read_observed(top, result.study.simulation, *files);
  result.study.sensitivity = read_sensitivity(*grid, report);
  report.throw_problems();

  result.study.sweeps = describe_sweeps(*grid);
  result.study.envelope = grid->envelope;
  const std::vector<NodePtr> varied = add_variations(
      result.study.sensitivity, *grid, [&](const Node& tree, Report& trial) { build(*grid, tree, *files, trial); });
  // Every run has been built once, so building one again reads no file and finds no problem.
  result.study.scenario = [grid, files, varied](std::size_t run) {
    Report unheard("");
    if (run < grid->scenarios) return build(*grid, run, *files, unheard);
    Scenario variation = build(*grid, *varied.at(run - grid->scenarios), *files, unheard);
    variation.simulation.keep_events = 0;
    return variation;
  };
  result.text = settings.empty() ? std::move(file.text) : toml_document(*root);
  result.files = {{path.filename().string(), file.sha256}};
  result.files.insert(result.files.end(), files->read().begin(), files->read().end());
  for (const Warnings& warnings : {file.warnings, files->warnings(), report.warnings()}) {
    result.warnings.insert(result.warnings.end(), warnings.begin(), warnings.end());
  }
  return result;
}

}  // namespace spate
