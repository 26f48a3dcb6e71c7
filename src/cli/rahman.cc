// spate analyse --method rahman: the storms.
#include "rahman.hh"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "inputs.hh"
#include "spate/core/units.hh"
#include "spate/kernels/simulator.hh"
#include "spate/records/storms.hh"

namespace spate::cli {
namespace {

constexpr std::size_t kFewestCores = 5;
constexpr std::size_t kFewestInGroup = 3;

CoreRule core_rule(const Arguments& arguments) {
  CoreRule rule{.dry_h = dry_spell_h(arguments)};
  const auto take = [&](double& value, const std::string& name, double min, double max) {
    value = number_option(arguments, name, min, max).value_or(value);
  };
  take(rule.storm_ratio, "--f1", 0.01, 10);
  take(rule.part_ratio, "--f2", 0.01, 10);
  take(rule.per_year, "--events-per-year", 1, 100);
  take(rule.longest_h, "--longest-core-hours", 1, 1000);
  take(rule.shortest_h, "--shortest-core-hours", 0.05, rule.longest_h);
  return rule;
}

/// From the first scenario of a case, whatever its method of depth.
TwoYearDepths design_depths(const std::string& path, const CoreRule& rule, double step_h) {
  Scenario scenario = read_case(path).study.scenario(0);
  const auto [fewest, end] = core_lengths(rule, step_h);
  const double shortest_h = static_cast<double>(fewest) * step_h, longest_h = static_cast<double>(end - 1) * step_h;
  std::vector<double> listed_h{shortest_h, longest_h};
  if (const auto* table = std::get_if<TableDepth>(&scenario.storm.depth)) listed_h = table->duration_h;
  if (const auto* curve = std::get_if<ReductionDepth>(&scenario.storm.depth)) listed_h = curve->duration_h;
  if (listed_h.front() > shortest_h * 1.001 || listed_h.back() < longest_h * 0.999) {
    throw InputError(path, fmt::format("its rain covers {:g} to {:g} h, but cores last {:g} to {:g} h; extend it, or "
                                       "give --shortest-core-hours and --longest-core-hours",
                                       listed_h.front(), listed_h.back(), shortest_h, longest_h));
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
    if (!(deepest > 0))
      throw InputError(path, fmt::format("has no 2-year rain in {:g} h; give a table that has", shortest_h));
    depths.depth_mm.push_back(deepest);
  }
  return depths;
}

double duration_h(const Core& core, const Record& record) {
  return static_cast<double>(core.steps.end - core.steps.first) * step_h(record);
}

NamedText pattern_file(const Record& record, std::span<const Core> cores) {
  std::string text = "duration_h";
  for (std::size_t part = 1; part <= kPatternParts; ++part) text += fmt::format(",part_{}", part);
  for (const Core& core : cores) {
    const auto shares = equal_time_shares(within(record.rain_mm.front(), core.steps), kPatternParts);
    text += fmt::format("\n{:g},{:.5f}", duration_h(core, record), fmt::join(shares, ","));
  }
  return {"patterns.csv", text + '\n'};
}

std::string storm_table(const Arguments& arguments, std::span<const Core> cores, const TwoYearDepths& two_year) {
  const Distribution fitted = core_durations(cores, two_year);
  const bool fits = fits_durations(cores, two_year.step_h, fitted);
  const std::string wanted = arguments.has("--durations") ? arguments.one("--durations")
                             : fits                       ? "exponential"
                                                          : "recorded";
  if (wanted == "exponential") return fmt::format("[storm]\nduration_h = {}\n\n", case_value(fitted));
  if (wanted != "recorded") throw unexpected("--durations", wanted, "exponential or recorded");
  std::string values;
  std::size_t count = 0;
  for (const double each_h : recorded_durations(cores, two_year.step_h).values) {
    values += fmt::format("{}{:g},", count++ % 20 == 0 ? "\n  " : " ", each_h);
  }
  return fmt::format(
      "# The cores' own durations. A test at 5% {} Rahman's exponential:\n# duration_h = {}\n"
      "[storm]\nduration_h = {{ distribution = \"choice\", values = [{}\n] }}\n\n",
      fits ? "accepts" : "rejects", case_value(fitted), values);
}

std::string depth_table(const TableDepth& table) {
  std::string rows;
  for (const std::vector<double>& row : table.depth_mm) rows += fmt::format("  [{:.4g}],\n", fmt::join(row, ", "));
  return fmt::format(
      "# The depths of the cores that have each duration, from one exponential fit to all cores' ratios to the 2-year\n"
      "# depth. They are not the design rainfall of an intensity-duration-frequency table.\n"
      "[storm.depth]\nmethod = \"table\"\nduration_h = [{:g}]\nari_years = [{:g}]\ndepth_mm = [\n{}]\n\n",
      fmt::join(table.duration_h, ", "), fmt::join(table.ari_years, ", "), rows);
}

std::string pattern_table(const AnalysisInput& input, std::span<const Core> cores, Analysis& analysis) {
  const double edge_h = number_option(input.arguments, "--pattern-group-hours", 0.05, 1000).value_or(12);
  const auto brief = static_cast<std::size_t>(
      std::ranges::count_if(cores, [&](const Core& core) { return duration_h(core, input.record) <= edge_h; }));
  const bool grouped = std::min(brief, cores.size() - brief) >= kFewestInGroup;
  if (!grouped) {
    analysis.warnings.push_back(fmt::format(
        "{} of the {} cores last up to {:g} h, so their patterns are not grouped there", brief, cores.size(), edge_h));
  }
  return "# How the rain fell in each core.\n[storm.pattern]\nmethod = \"library\"\nfile = \"patterns.csv\"\n" +
         (grouped ? fmt::format("group_edges_h = [{:g}]\n\n", edge_h) : "\n");
}

Analysis analyse_rahman(const AnalysisInput& input) {
  const CoreRule rule = core_rule(input.arguments);
  const std::vector<double>& rain = input.record.rain_mm.front();
  const double step = step_h(input.record);
  const TwoYearDepths two_year = input.arguments.has("--design-rain")
                                     ? design_depths(input.arguments.one("--design-rain"), rule, step)
                                     : two_year_depths(rain, step, input.years, rule);
  const Cores cores = two_year.depth_mm.empty() ? Cores{} : find_cores(rain, input.years, two_year, rule);
  const auto count = static_cast<double>(cores.kept.size());
  const double per_year = count / input.years;
  if (cores.kept.size() < kFewestCores || per_year < 0.75) {
    throw InputError(input.arguments.one("RECORD"),
                     fmt::format("found {} storm cores in {:.1f} years; at least {}, and about one a year, are needed. "
                                 "Check the rain's column and unit, or lower --f1 and --f2",
                                 count, input.years, kFewestCores));
  }
  double mean_h = 0;
  for (const Core& core : cores.kept) mean_h += duration_h(core, input.record) / count;

  Analysis analysis{.files = {pattern_file(input.record, cores.kept)}};
  if (count < std::floor(rule.per_year * input.years)) {
    analysis.warnings.push_back(fmt::format(
        "only {:.1f} storms a year are significant, not {:g}; lower --f1 and --f2 for more", per_year, rule.per_year));
  }
  analysis.figures = {{"storms", "complete", "complete storms", static_cast<double>(cores.storms)},
                      {"storms", "significant", "significant storms", static_cast<double>(cores.significant)},
                      {"storms", "cores", "cores kept", count},
                      {"storms", "events_per_year", "cores a year", per_year},
                      {"storms", "mean_duration_h", "mean duration of a core, h", mean_h}};
  analysis.tables = fmt::format(
      "# The {} most intense storm cores, of {} significant storms. They last {:.3g} h on average.\n"
      "[simulation]\nseries = \"partial\"\nevents_per_year = {}\naep = [0.5, 0.2, 0.1, 0.05, 0.02, 0.01]\n\n",
      count, cores.significant, mean_h, case_number(per_year));
  analysis.tables += storm_table(input.arguments, cores.kept, two_year);
  analysis.tables += depth_table(core_depths(cores.kept, input.years, two_year));
  analysis.tables += pattern_table(input, cores.kept, analysis);
  add_catchment(input, cores.kept, analysis);
  return analysis;
}

}  // namespace

std::string case_number(double value) { return fmt::format("{:.4g}", value); }

std::string case_value(const Distribution& distribution) {
  if (const auto* law = std::get_if<Exponential>(&distribution)) {
    return fmt::format(R"({{ distribution = "exponential", mean = {}, min = {:g}, max = {:g} }})",
                       case_number(law->mean), law->bounds.min, law->bounds.max);
  }
  if (const auto* law = std::get_if<Beta>(&distribution)) {
    return fmt::format(R"({{ distribution = "beta", mean = {}, sd = {}, min = 0, max = {} }})", case_number(law->mean),
                       case_number(law->sd), case_number(law->bounds.max));
  }
  return fmt::format("{:g}", std::get<double>(distribution));
}

AnalysisMethod rahman_method() {
  constexpr auto kValue = Option::Kind::value;
  return {"rahman",
          {{kValue, "--events-per-year", "N", "The cores to keep for each year; by default 5"},
           {kValue, "--f1", "F", "A storm is significant with this share of the 2-year rain; by default 0.4"},
           {kValue, "--f2", "F", "Or if any part of it has this share; by default 0.5"},
           {kValue, "--design-rain", "CASE", "Take the 2-year rain from this case, not from the record"},
           {kValue, "--shortest-core-hours", "H", "By default 1, or the record's step"},
           {kValue, "--longest-core-hours", "H", "By default 100"},
           {kValue, "--durations", "NAME", "exponential or recorded; by default exponential, unless a test rejects it"},
           {kValue, "--pattern-group-hours", "H", "The duration that parts the two groups of patterns; by default 12"},
           {kValue, "--runoff-threshold", "MM_H", "The direct runoff that ends the initial loss; by default 0.01 mm/h"},
           {kValue, "--calibration", "NAME",
            "balanced (peaks and volumes; the default) or per-event (as Rahman prints it)"},
           {kValue, "--routing", "NAME", "nonlinear-storage (the default), clark, wackermann or scs"},
           {kValue, "--storage-exponent", "M", "The nonlinear storage's m; by default 0.8"}},
          analyse_rahman};
}

}  // namespace spate::cli
