// spate event
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "command.hh"
#include "event_report.hh"
#include "spate/core/error.hh"
#include "spate/core/units.hh"
#include "spate/ensemble/result.hh"
#include "spate/formats/rain_file.hh"
#include "spate/model/keys.hh"
#include "spate/core/text.hh"

namespace spate::cli {
namespace {

constexpr std::string_view kDurationKey = "storm.duration_h";

void check_usage(const Arguments& arguments) {
  const int forms = int{arguments.has("--aep")} + int{arguments.has("--rain")} + int{arguments.has("--replay")};
  if (forms != 1) {
    throw InputError(
        "",
        fmt::format("give {}one of --aep P (a design storm), --rain FILE (recorded rain) and --replay N (an event of a "
                    "run); see `spate event --help`",
                    forms > 1 ? "only " : ""));
  }
  refuse_without(arguments, "--aep", {"--duration-h"});
  refuse_without(arguments, "--rain", {"--rain-column", "--rain-unit", "--rain-step-h", "--time-unit", "--date-order"});
}

/// --duration-h is a setting like any other, but its problems go by the name that the user typed.
Case read_input(const Arguments& arguments) {
  std::vector<std::string> settings = arguments.all("--set");
  const Range& range = find_path(kDurationKey)->range;
  const std::optional<double> duration_h = number_option(arguments, "--duration-h", range.min, range.max);
  if (!duration_h) return read_case(arguments.one("CASE"), settings);
  settings.push_back(fmt::format("{}={}", kDurationKey, *duration_h));
  const auto rename = [setting = fmt::format("--set {}", kDurationKey)](std::string& text) {
    if (text.starts_with(setting)) text.replace(0, setting.size(), "--duration-h");
  };
  try {
    Case input = read_case(arguments.one("CASE"), settings);
    std::ranges::for_each(input.warnings, rename);
    return input;
  } catch (const InputError& error) {
    std::vector<Problem> problems = error.problems();
    for (Problem& problem : problems) rename(problem.where);
    throw InputError(problems);
  }
}

void design(EventReport& report, double aep, std::optional<double> step_h) {
  report.aep = aep;
  report.event = design_event(report.scenario, aep, step_h);
  report.description = fmt::format("Design storm of AEP {:g}, with random parameters at their medians", aep);
  append(report.warnings, extrapolation_warnings(report.scenario, ari_from_aep(aep)));
}

void replay(EventReport& report, const std::string& text, std::optional<double> step_h) {
  const Simulation& simulation = report.scenario.simulation;
  const std::uint64_t rains = rains_per_storm(simulation);
  const std::optional<std::uint64_t> number = whole_number(text);
  if (!number || *number / rains >= simulation.events) {
    throw InputError(
        "--replay",
        fmt::format(
            "found \"{:.40}\"; expected the number of an event, from 0 to {}. If the run had --set, give the same here",
            text, simulation.events * rains - 1));
  }
  report.number = number;
  report.event = replayed_event(report.scenario, *number, step_h);
  report.description = fmt::format("Event {} of the {} series with {} sampling and seed {}", *number,
                                   name(simulation.series), name(simulation.sampling), simulation.seed);
  if (simulation.series == Series::conditional) {
    report.description += fmt::format(": storm {} at AEP {:g}", *number / rains, simulation.aep[*number % rains]);
  }
  append(report.warnings, extrapolation_warnings(report.scenario, value_of(report.event, Quantity::rain_ari_years)));
}

void route_recorded(EventReport& report, const Arguments& arguments, std::optional<double> step_h) {
  RainOptions options{
      .unit = word_option(arguments, "--rain-unit", parse_rain_unit, "mm, cm or in, or a rate such as mm/h"),
      .time_unit_h = word_option(arguments, "--time-unit", parse_time_unit, "h, min, s or d"),
      .step_h = step_option(arguments, "--rain-step-h"),
      .date_order = date_order_option(arguments)};
  if (arguments.has("--rain-column")) options.column = arguments.one("--rain-column");
  if (const auto* clark = std::get_if<ClarkRouting>(&report.scenario.routing)) options.gauges = clark->gauges;
  const RainFile file = read_rain_file(arguments.one("--rain"), options);
  report.event = recorded_event(report.scenario, file.rain, step_h);
  report.scenario = under_rain(report.scenario, file.rain);
  report.description =
      fmt::format("Rain of {} ({}), {} of {:g} h, with random parameters at their medians", arguments.one("--rain"),
                  fmt::join(file.columns, ", "), counted(static_cast<double>(file.rain.depth_mm[0].size()), "step"),
                  file.rain.step_h);
  append(report.warnings, file.warnings);
}

void write_hydrograph(EventReport& report, const Arguments& arguments, const Case& input) {
  std::vector<std::filesystem::path> inputs = input_paths(arguments.one("CASE"), input);
  if (arguments.has("--rain")) inputs.emplace_back(arguments.one("--rain"));
  const Event& event = report.event;
  write_series(arguments.one("--output"), inputs, event_series(event));
  const double highest = std::ranges::max(event.hydrograph.flow_m3s) + event.baseflow_m3s;
  if (highest >= 0.99 * value_of(event, Quantity::peak)) return;
  report.warnings.push_back(
      fmt::format("the rows, {:g} h apart, miss the peak and reach only {} m³/s; give a shorter --step-h",
                  event.hydrograph.step_h, rounded(highest)));
}

int event(const Arguments& arguments, const Console& console) {
  check_usage(arguments);
  const std::optional<double> aep = aep_option(arguments);
  const std::optional<double> step_h = step_option(arguments, "--step-h");
  const Case input = read_input(arguments);
  const ChosenScenario chosen = choose_scenario(arguments, input.study);
  EventReport report{.title = input.study.title,
                     .chosen = chosen,
                     .scenario = input.study.scenario(chosen.number),
                     .warnings = input.warnings};
  if (aep) {
    design(report, *aep, step_h);
  } else if (arguments.has("--replay")) {
    replay(report, arguments.one("--replay"), step_h);
  } else {
    route_recorded(report, arguments, step_h);
  }
  if (arguments.has("--output")) write_hydrograph(report, arguments, input);
  console.json() ? print_event_json(console, report) : print_event(console, report);
  console.flush();
  console.warn(report.warnings);
  return 0;
}

}  // namespace

Command event_command() {
  constexpr auto kValue = Option::Kind::value;
  return {"event",
          "Follow one storm: a design storm, recorded rain, or an event of a run",
          "  spate event inputs/wisla.toml --aep 0.01 --duration-h 24 -o flood.csv\n"
          "  spate event inputs/wisla.toml --rain storm.csv\n"
          "  spate event inputs/wisla-scenarios.toml --replay 4711 --scenario 2",
          {case_option(),
           {kValue, "--aep", "P", "A design storm whose rain has this AEP"},
           {kValue, "--duration-h", "D", "Its duration; by default the case's median"},
           {kValue, "--replay", "N", "Event N of a run of the case, as `run` and `show` list it"},
           {kValue, "--rain", "FILE", "Recorded rain: times, and a column of rain or one for each gauge"},
           {kValue, "--rain-column", "NAME", "The column of rain, if there are several"},
           {kValue, "--rain-unit", "UNIT", "mm, cm or in, or a rate such as mm/h; by default the heading's, or mm"},
           {kValue, "--rain-step-h", "H", "The step of a file without times"},
           {kValue, "--time-unit", "UNIT", "h, min, s or d, for times in numbers whose heading has no unit"},
           date_order_option(),
           scenario_option(),
           set_option(),
           {kValue, "-o,--output", "FILE.csv", "Write rain, excess and flow over time"},
           {kValue, "--step-h", "H", "The step of that file; by default a round one that shows the peak"}},
          event};
}

}  // namespace spate::cli
