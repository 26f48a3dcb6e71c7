// spate check
#include "spate/workflows/check.hh"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "command.hh"
#include "inputs.hh"
#include "json.hh"
#include "readings.hh"
#include "report_parts.hh"
#include "spate/workflows/scenario_summary.hh"
#include "text_table.hh"

namespace spate::cli {
namespace {

std::string parameter_table(const Scenario& scenario) {
  Table table({Table::left("parameter"), {"median"}, {"5% to 95%"}, Table::left("unit"), Table::left("meaning")});
  for (const ParameterSummary& each : parameter_summaries(scenario)) {
    const QuantityInfo& about = info(each.quantity);
    table.add({std::string(about.name), rounded(each.median),
               each.random ? rounded(each.percentile_5) + " to " + rounded(each.percentile_95) : "",
               std::string(about.units == "1" ? "" : about.units), std::string(about.long_name)});
  }
  for (const auto& [key, value] : continuous_values(scenario))
    table.add({std::string(key->name), rounded(value), "", std::string(key->unit == "1" ? "" : key->unit),
               std::string(key->help)});
  return table.text();
}

std::string group_line(const PatternGroupSummary& group) {
  std::string durations = group.above_h > 0 ? fmt::format(" above {:g} h", group.above_h) : "";
  if (std::isfinite(group.up_to_h)) durations += fmt::format(" up to {:g} h", group.up_to_h);
  return fmt::format("{} for storms{}\n", counted(static_cast<double>(group.patterns), "pattern"),
                     durations.empty() ? " of any duration" : durations);
}

std::string zone_table(const Scenario& scenario) {
  std::vector<Table::Column> columns{{"zone"}, {"travel time h"}, {"area km²"}};
  for (const std::string& gauge : zone_gauges(scenario)) columns.push_back({printable(gauge)});
  Table table(std::move(columns));
  int number = 0;
  for (const ZoneSummary& zone : zone_summaries(scenario)) {
    std::vector<std::string> cells{std::to_string(++number), fmt::format("{:.4g} to {:.4g}", zone.from_h, zone.to_h),
                                   rounded(zone.area_km2)};
    for (const double weight : zone.weights) cells.push_back(fmt::format("{:.3f}", weight));
    table.add(std::move(cells));
  }
  return table.text();
}

void print_derived(const Console& console, const Scenario& scenario) {
  if (const auto hours = kirpich_in_use(scenario)) {
    console.print(fmt::format("Kirpich's time of concentration is {} h.\n", rounded(*hours)));
  }
  if (const auto ends = effective_durations(scenario)) {
    console.print(fmt::format("The effective durations are {} to {} h.\n", rounded(ends->min), rounded(ends->max)));
  }
  if (!zone_gauges(scenario).empty()) console.print(zone_table(scenario) + '\n');
}

void write_derived(JsonWriter& json, const Scenario& scenario) {
  const std::optional<Bounds> ends = effective_durations(scenario);
  json.field("kirpich_h", kirpich_in_use(scenario)).key("effective_duration_h");
  ends ? json.value(std::vector{ends->min, ends->max}) : json.null();
  json.field("gauges", zone_gauges(scenario)).key("zones").list();
  for (const ZoneSummary& zone : zone_summaries(scenario)) {
    json.object().field("from_h", zone.from_h).field("to_h", zone.to_h).field("area_km2", zone.area_km2);
    json.field("weights", zone.weights).end();
  }
  json.end();
}

void print_check(const Console& console, const CheckedCase& checked) {
  const Case& input = checked.input;
  const Study& study = input.study;
  const Simulation& simulation = study.simulation;
  if (!study.title.empty()) console.print(printable(study.title) + '\n');
  console.print(fmt::format("{} series, {}, {} in all, {} sampling, seed {}\nAEP {:g}\n", name(simulation.series),
                            counted(static_cast<double>(scenario_count(study)), "scenario"),
                            counted(checked.total_events, "event"), name(simulation.sampling), simulation.seed,
                            fmt::join(simulation.aep, ", ")));
  for (const Sweep& sweep : study.sweeps) {
    console.print(printable(fmt::format("sweep of {}: {}", fmt::join(sweep.keys, " and "),
                                        counted(static_cast<double>(sweep.values.size()), "setting"))) +
                  '\n');
  }
  if (study.envelope) console.print("envelope over " + study.sweeps[*study.envelope].keys.front() + '\n');
  console.print(sensitivity_outlook(study));
  console.print(acceptance_outlook(study));
  if (!study.sweeps.empty()) console.print("\nThe first scenario, \"" + printable(label(study, 0)) + "\":");
  const Scenario first = study.scenario(0);
  console.print('\n' + parameter_table(first) + '\n');
  print_derived(console, first);
  console.print(uncertainty_outlook(study));
  for (const auto& [key, value, note] : input.supplied) {
    console.print(printable(fmt::format("From the Data Hub: {} = {}, {}.", key, value, note)) + '\n');
  }
  for (const PatternGroupSummary& group : pattern_group_summaries(first)) console.print(group_line(group));
  console.print(reading_lines(input.readings));
  console.print(observed_outlook(input));
  if (checked.estimate) console.print(estimate_text(*checked.estimate));
  console.print("The case is valid.\n");
}

void print_check_json(const Console& console, const CheckedCase& checked) {
  const Case& input = checked.input;
  const Study& study = input.study;
  const Simulation& simulation = study.simulation;
  const Scenario first = study.scenario(0);
  JsonWriter json(console);
  json.field("title", study.title).field("series", name(simulation.series));
  json.field("sampling", name(simulation.sampling)).field("seed", simulation.seed).field("aep", simulation.aep);
  json.field("scenario_count", scenario_count(study));
  json.field("events", first.simulation.events).field("total_events", checked.total_events).key("sweeps").list();
  for (const Sweep& sweep : study.sweeps) json.object().field("keys", sweep.keys).field("labels", sweep.labels).end();
  json.end().key("envelope");
  study.envelope ? json.object().field("key", study.sweeps[*study.envelope].keys.front()).end() : json.null();
  write_sensitivity_outlook(json.key("sensitivity"), study);
  write_uncertainty(json.key("uncertainty"), study.uncertainty);
  write_acceptance_outlook(json.key("acceptance"), study);
  json.key("parameters").object();
  for (const ParameterSummary& each : parameter_summaries(first)) {
    json.key(info(each.quantity).name).object().key("random").boolean(each.random).field("median", each.median);
    json.field("percentile_5", each.percentile_5).field("percentile_95", each.percentile_95);
    json.field("units", info(each.quantity).units).end();
  }
  for (const auto& [key, value] : continuous_values(first)) {
    json.key(key->name).object().key("random").boolean(false).field("median", value);
    json.field("percentile_5", value).field("percentile_95", value).field("units", key->unit).end();
  }
  write_derived(json.end(), first);
  json.key("pattern_groups").list();
  for (const PatternGroupSummary& group : pattern_group_summaries(first)) {
    json.object().field("above_h", group.above_h).field("up_to_h", group.up_to_h);
    json.field("patterns", group.patterns).end();
  }
  write_observed(json.end().key("observed"), input.observed);
  json.key("from_data_hub").list();
  for (const auto& [key, value, note] : input.supplied) {
    json.object().field("key", key).field("value", value).field("note", note).end();
  }
  write_estimate(json.end().key("estimate"), checked.estimate);
  write_readings(json, input.readings);
  json.field("warnings", checked.warnings).finish();
}

int check_action(const Arguments& arguments, const Console& console) {
  const CheckedCase checked =
      check_case(case_document(arguments, "CASE"), {.estimate = !arguments.has("--no-estimate")});
  console.json() ? print_check_json(console, checked) : print_check(console, checked);
  return console.conclude(checked.warnings);
}

}  // namespace

Command check_command() {
  return {
      "check",
      "Validate a case and print its parameters, warnings, and the time and memory it needs",
      "  spate check inputs/wisla.toml\n"
      "  spate check inputs/wisla.toml --set catchment.slope=0.04 --json",
      {case_option(),
       set_option(),
       {Option::Kind::flag, "--no-estimate", "", "Skip the trial that sizes a run, so that the output is repeatable"}},
      check_action};
}

}  // namespace spate::cli
