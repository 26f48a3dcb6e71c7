// Rahman's method: the storms.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "spate/case/case_file.hh"
#include "spate/core/error.hh"
#include "spate/core/units.hh"
#include "spate/kernels/simulator.hh"
#include "spate/records/responses.hh"
#include "spate/records/storms.hh"
#include "workflows/analyse/methods.hh"

namespace spate::record_analysis {
namespace {

/// Fewer cores give no distribution of duration or depth.
constexpr std::size_t kFewestCores = 5;

/// A little above ln 2 = 0.69, below which over half of the years have no core and the flood of AEP 0.5 is zero.
constexpr double kFewestCoresPerYear = 0.75;

/// Fewer patterns would give a group of durations nearly the same storm each time.
constexpr std::size_t kFewestInGroup = 3;

/// Allows for a table whose durations are rounded, such as 0.0834 h for 5 minutes.
constexpr double kDurationTolerance = 0.001;

CoreRule core_rule(const RahmanOptions& method, double dry_h) {
  for (const auto& [option, member] : kRahmanNumbers) option.check(method.*member);
  if (method.shortest_core_hours > method.longest_core_hours) {
    throw InputError(fault::kConflict, option_name("shortest_core_hours"),
                     fmt::format("found \"{}\"; expected no more than the {} h of {}", method.shortest_core_hours,
                                 method.longest_core_hours, option_name("longest_core_hours")));
  }
  return {.dry_h = dry_h,
          .storm_ratio = method.f1,
          .part_ratio = method.f2,
          .per_year = method.events_per_year,
          .shortest_h = method.shortest_core_hours,
          .longest_h = method.longest_core_hours};
}

/// From the first scenario of a case, whatever its method of depth.
TwoYearDepths design_depths(const std::string& path, const CoreRule& rule, double step_h) {
  Scenario scenario = read_case(path).study.scenario(0);
  require_event_model(scenario, option_name("design_rain"));
  const auto [fewest, end] = core_lengths(rule, step_h);
  const double shortest_h = static_cast<double>(fewest) * step_h, longest_h = static_cast<double>(end - 1) * step_h;
  std::vector<double> listed_h{shortest_h, longest_h};
  if (const auto* table = std::get_if<TableDepth>(&scenario.storm.depth)) listed_h = table->duration_h;
  if (const auto* curve = std::get_if<ReductionDepth>(&scenario.storm.depth)) listed_h = curve->duration_h;
  if (listed_h.front() > shortest_h * (1 + kDurationTolerance) ||
      listed_h.back() < longest_h * (1 - kDurationTolerance)) {
    throw InputError(
        fault::kConflict, path,
        fmt::format("its rain covers {:g} to {:g} h, but cores last {:g} to {:g} h; extend it, or give {} and {}",
                    listed_h.front(), listed_h.back(), shortest_h, longest_h, option_name("shortest_core_hours"),
                    option_name("longest_core_hours")));
  }
  scenario.storm = {.duration_h = Uniform{{shortest_h, longest_h}},
                    .depth = scenario.storm.depth,
                    .depth_factor = scenario.storm.depth_factor};
  scenario.routing = NonlinearStorageRouting{};
  Simulator simulator(scenario);
  simulator.fix_at_medians();
  TwoYearDepths depths{.step_h = step_h, .fewest_steps = fewest};
  double deepest = 0;
  for (std::size_t steps = fewest; steps < end; ++steps) {
    simulator.fix(Quantity::duration_h, static_cast<double>(steps) * step_h);
    simulator.fix_rain(aep_from_ari(2));
    simulator.route(1);
    deepest = std::max<double>(deepest, simulator.block()[Quantity::depth_mm][0]);
    if (!(deepest > 0)) {
      throw InputError(fault::kBadValue, path,
                       fmt::format("has no 2-year rain in {:g} h; give a table that has", shortest_h));
    }
    depths.depth_mm.push_back(deepest);
  }
  return depths;
}

double core_duration_h(const Core& core, const Record& record) {
  return static_cast<double>(core.steps.end - core.steps.first) * step_h(record);
}

void add_partial_series(const Cores& cores, const CoreRule& rule, Analysis& analysis) {
  const auto count = static_cast<double>(cores.kept.size());
  const double per_year = count / analysis.years;
  if (cores.kept.size() < kFewestCores || per_year < kFewestCoresPerYear) {
    throw InputError(fault::kTooFew, analysis.input.path,
                     fmt::format("found {} storm cores in {:.1f} years; at least {}, and about one a year, are needed. "
                                 "Check the rain's column and unit, or lower {} and {}",
                                 count, analysis.years, kFewestCores, option_name("f1"), option_name("f2")));
  }
  if (count < std::floor(rule.per_year * analysis.years)) {
    analysis.warnings.add("few-storms", "",
                          fmt::format("only {:.1f} storms a year are significant, not {:g}; lower {} and {} for more",
                                      per_year, rule.per_year, option_name("f1"), option_name("f2")));
  }
  double mean_h = 0;
  for (const Core& core : cores.kept) mean_h += core_duration_h(core, analysis.input.record) / count;
  analysis.summary.push_back({"storms",
                              {{"complete", "complete storms", static_cast<double>(cores.storms)},
                               {"significant", "significant storms", static_cast<double>(cores.significant)},
                               {"cores", "cores kept", count},
                               {"events_per_year", "cores a year", per_year},
                               {"mean_duration_h", "mean duration of a core, h", mean_h}}});
  analysis.folder.document
      .comment("simulation",
               fmt::format("The {} most intense storm cores, of {} significant storms. They last {:.3g} h on average.",
                           count, cores.significant, mean_h))
      .set("simulation.series", "partial")
      .set("simulation.events_per_year", fitted_value(per_year))
      .set("simulation.aep", design_aeps());
}

/// An exponential, or one number if nearly all cores are as short as can be.
CaseValue duration_value(const Distribution& durations) {
  const auto* law = std::get_if<Exponential>(&durations);
  if (law == nullptr) return listed_value(durations);
  return CaseValue::table({{"distribution", "exponential"},
                           {"mean", fitted_value(law->mean)},
                           {"min", listed_value(law->bounds.min)},
                           {"max", listed_value(law->bounds.max)}});
}

void add_core_durations(const RahmanOptions& method, std::span<const Core> cores, const TwoYearDepths& two_year,
                        CaseDocument& document) {
  using enum RahmanOptions::Durations;
  const Distribution fitted = core_durations(cores, two_year);
  const bool accepted = fits_durations(cores, two_year.step_h, fitted);
  if (method.durations.value_or(accepted ? exponential : recorded) == exponential) {
    document.set("storm.duration_h", duration_value(fitted));
    return;
  }
  document.set("storm.duration_h", listed_value(recorded_durations(cores, two_year.step_h)))
      .comment("storm", fmt::format("The cores' own durations. A test at 5% {} Rahman's exponential:\nduration_h = {}",
                                    accepted ? "accepts" : "rejects", duration_value(fitted).text()));
}

void add_core_patterns(std::span<const Core> cores, double edge_h, Analysis& analysis) {
  constexpr std::string_view kFile = "patterns.csv";
  const Record& record = analysis.input.record;
  std::string text = "duration_h";
  for (std::size_t part = 1; part <= kPatternParts; ++part) text += fmt::format(",part_{}", part);
  std::size_t brief = 0;
  for (const Core& core : cores) {
    const auto shares = equal_time_shares(within(record.rain_mm.front(), core.steps), kPatternParts);
    text += fmt::format("\n{:g},{:.5f}", core_duration_h(core, record), fmt::join(shares, ","));
    if (core_duration_h(core, record) <= edge_h) ++brief;
  }
  analysis.folder.files.push_back({kFile, text + '\n'});
  analysis.folder.document.comment("storm.pattern", "How the rain fell in each core.")
      .set("storm.pattern.method", "library")
      .set("storm.pattern.file", kFile);
  if (std::min(brief, cores.size() - brief) >= kFewestInGroup) {
    analysis.folder.document.set("storm.pattern.group_edges_h", listed_value(std::vector{edge_h}));
  } else {
    analysis.warnings.add("ungrouped-patterns", "",
                          fmt::format("{} of the {} cores last up to {:g} h, so their patterns are not grouped there",
                                      brief, cores.size(), edge_h));
  }
}

}  // namespace

void apply_method(const RahmanOptions& method, const AnalyseOptions& options, Analysis& analysis) {
  const CoreRule rule = core_rule(method, options.dry_hours);
  const std::vector<double>& rain = analysis.input.record.rain_mm.front();
  const double step = step_h(analysis.input.record);
  if (method.design_rain) analysis.folder.inputs.push_back(*method.design_rain);
  const TwoYearDepths two_year = method.design_rain ? design_depths(method.design_rain->string(), rule, step)
                                                    : two_year_depths(rain, step, analysis.years, rule);
  const Cores cores = two_year.depth_mm.empty() ? Cores{} : find_cores(rain, analysis.years, two_year, rule);
  add_partial_series(cores, rule, analysis);
  add_core_durations(method, cores.kept, two_year, analysis.folder.document);
  add_depth_table(
      analysis, core_depths(cores.kept, analysis.years, two_year),
      "The depths of the cores that have each duration, from one exponential fit to all cores' ratios to the 2-year\n"
      "depth. They are not the design rainfall of an intensity-duration-frequency table.");
  add_core_patterns(cores.kept, method.pattern_group_hours, analysis);
  add_rahman_catchment(method, options, cores.kept, analysis);
}

}  // namespace spate::record_analysis
