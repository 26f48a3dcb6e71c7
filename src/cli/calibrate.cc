// spate calibrate
#include "spate/workflows/calibrate.hh"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "inputs.hh"
#include "interrupt.hh"
#include "json.hh"
#include "readings.hh"
#include "record_inputs.hh"
#include "spate/model/keys.hh"
#include "text_table.hh"

namespace spate::cli {
namespace {

std::string time_of(const Record& record, std::size_t step) { return time_text(end_of(record, step)); }

std::string_view loss_key(const Scenario& scenario) { return info(closing_quantity(scenario.loss)).name; }

struct ScoreGroup {
  std::string_view key, label;
  MedianScores medians;
};

std::array<ScoreGroup, 3> score_groups(const RoutingCalibration& result) {
  return {{{"own_fits", "each with its own parameters", result.own_fits},
           {"calibration", "calibration", result.calibration},
           {"validation", "validation (left out)", result.validation}}};
}

Table with_score_columns(std::vector<Table::Column> columns) {
  for (const char* heading : {"peak %", "time %", "error %", "efficiency", "Rs", "grade"}) columns.push_back({heading});
  return Table(std::move(columns));
}

std::vector<std::string> with_scores(std::vector<std::string> cells, const Scores& scores) {
  cells.insert(
      cells.end(),
      {fmt::format("{:+.1f}", scores.peak_error_percent), fmt::format("{:+.1f}", scores.time_to_peak_error_percent),
       fmt::format("{:.1f}", scores.mean_absolute_error_percent), fmt::format("{:.3f}", scores.efficiency),
       fmt::format("{:.3f}", scores.delleur_rs), std::to_string(delleur_grade(scores.delleur_rs))});
  return cells;
}

std::string calibrated_flood_table(const RoutingCalibration& result) {
  std::vector<Table::Column> columns{
      Table::left("peak at"), {"m³/s"}, {"rain mm"}, {"runoff mm"}, {std::string(loss_key(result.scenario))}};
  for (const RoutingParameter& parameter : result.parameters) {
    if (parameter.free) columns.push_back({std::string(parameter.key)});
  }
  Table table = with_score_columns(std::move(columns));
  for (const CalibratedFlood& event : result.floods) {
    const std::size_t peak = event.flood.stretch.first + event.flood.peak;
    std::vector<std::string> cells{
        time_of(result.record, peak), rounded(result.record.flow_m3s[peak]), fmt::format("{:.1f}", event.total_rain_mm),
        fmt::format("{:.1f}", event.flood.direct_mm), fmt::format("{:.2f}", event.modelled.loss.value)};
    for (std::size_t i = 0; i < result.parameters.size(); ++i) {
      if (result.parameters[i].free) cells.push_back(event.own ? rounded(event.own->parameters[i].value, 3) : "-");
    }
    table.add(with_scores(std::move(cells), event.modelled.scores));
  }
  return table.text();
}

void write(JsonWriter& json, const RoutingParameters& parameters) {
  json.key("parameters").object();
  for (const RoutingParameter& parameter : parameters) json.field(parameter.key, six_digits(parameter.value));
  json.end();
}

void write(JsonWriter& json, const Scores& scores) {
  json.field("peak_error_percent", six_digits(scores.peak_error_percent))
      .field("time_to_peak_error_percent", six_digits(scores.time_to_peak_error_percent))
      .field("mean_absolute_error_percent", six_digits(scores.mean_absolute_error_percent))
      .field("efficiency", six_digits(scores.efficiency))
      .field("delleur_rs", six_digits(scores.delleur_rs))
      .field("delleur_grade", delleur_grade(scores.delleur_rs));
}

void write(JsonWriter& json, const Scenario& scenario, const FloodFit& fit) {
  json.key("loss").object();
  if (std::holds_alternative<InitialContinuingLoss>(scenario.loss))
    json.field("initial_mm", six_digits(fit.loss.initial_mm));
  json.field(loss_key(scenario), six_digits(fit.loss.value)).end();
  write(json, fit.scores);
}

void write(JsonWriter& json, const RoutingCalibration& result, const CalibratedFlood& event) {
  const Flood& flood = event.flood;
  json.object()
      .field("role", role_of(event))
      .field("start", time_of(result.record, flood.stretch.first))
      .field("peak_time", time_of(result.record, flood.stretch.first + flood.peak))
      .field("end", time_of(result.record, flood.stretch.end - 1))
      .field("peak_m3s", six_digits(result.record.flow_m3s[flood.stretch.first + flood.peak]))
      .field("baseflow_m3s", six_digits(flood.baseflow_m3s[flood.peak]))
      .field("rain_mm", six_digits(event.total_rain_mm))
      .field("direct_runoff_mm", six_digits(flood.direct_mm));
  write(json, result.scenario, event.modelled);
  json.key("own_fit");
  if (event.own) {
    write(json.object(), event.own->parameters);
    write(json, result.scenario, *event.own);
    json.end();
  } else {
    json.null();
  }
  json.end();
}

void print_calibration(const Console& console, const RoutingCalibration& result) {
  console.print(title_lines(result.title, result.chosen));
  console.print(reading_lines(result.readings));
  console.print("\nEach flood's own parameters (- if left out), and its loss and scores with the averaged ones\n");
  console.print(calibrated_flood_table(result));
  if (!result.passed_over.empty())
    console.print("\nPeaks passed over" + passed_over_lines(result.record, result.passed_over) + '\n');
  Table medians = with_score_columns({Table::left("Medians"), {"floods"}});
  for (const auto& [key, label, group] : score_groups(result)) {
    if (group.floods > 0) medians.add(with_scores({std::string(label), std::to_string(group.floods)}, group.scores));
  }
  console.print('\n' + medians.text());
  console.print(
      "Errors in peak and time to peak, mean absolute error, Nash–Sutcliffe efficiency, and Delleur's Rs and grade\n"
      "(5 is best). Each flood's loss closes its volume, so they test the routing and not the case's "
      "loss.\n\n[routing]\n");
  for (const RoutingParameter& parameter : result.parameters) {
    console.print(fmt::format("{} = {:.4g}{}\n", parameter.key, parameter.value,
                              parameter.free ? "" : "  # held at the case's value; see --fit"));
  }
}

void print_calibration_json(const Console& console, const RoutingCalibration& result) {
  JsonWriter json(console);
  json.field("title", result.title);
  write_readings(json, result.readings);
  write(json, result.parameters);
  json.key("fitted").list();
  for (const RoutingParameter& parameter : result.parameters) {
    if (parameter.free) json.value(parameter.key);
  }
  json.end().key("medians").object();
  for (const auto& [key, label, group] : score_groups(result)) {
    json.key(key);
    if (group.floods == 0) {
      json.null();
      continue;
    }
    write(json.object().field("events", group.floods), group.scores);
    json.end();
  }
  json.end().key("events").list();
  for (const CalibratedFlood& event : result.floods) write(json, result, event);
  json.end().key("passed_over").list();
  for (const PassedOver& peak : result.passed_over) {
    json.object().field("peak_time", time_of(result.record, peak.step));
    json.field("peak_m3s", six_digits(result.record.flow_m3s[peak.step])).field("reason", peak.reason).end();
  }
  json.end().field("warnings", result.warnings).finish();
}

CalibrateOptions calibrate_options(const Arguments& arguments) {
  CalibrateOptions options{.scenario = text_option(arguments, "--scenario"),
                           .output = text_option(arguments, "--output")};
  options.events = whole_option(arguments, kFloodCountOption).value_or(options.events);
  options.validate = number_option(arguments, kValidateOption).value_or(options.validate);
  options.comparison = choice_option<Comparison>(arguments, "--comparison",
                                                 {{"separated", Comparison::separated}, {"whole", Comparison::whole}})
                           .value_or(options.comparison);
  if (std::optional<std::string> list = text_option(arguments, "--fit")) {
    std::ranges::replace(*list, ',', ' ');
    options.fit.emplace();
    for (const std::string_view key : words(*list)) {
      if (!key.empty()) options.fit->emplace_back(key);
    }
  }
  return options;
}

int calibrate_action(const Arguments& arguments, const Console& console) {
  const CalibrateOptions options = calibrate_options(arguments);
  const RoutingCalibration result =
      calibrate(case_document(arguments, "CASE"), record_source(with_implied_flow(arguments)), options);
  std::vector<TextOutput> outputs;
  if (result.document) outputs.push_back({result.document->path(), result.document->text()});
  if (arguments.has("--hydrographs")) outputs.push_back({arguments.one("--hydrographs"), hydrographs_csv(result)});
  write_texts(outputs, result.inputs, remove_draft_on_signal());
  (console.json() ? print_calibration_json : print_calibration)(console, result);
  return console.conclude(result.warnings);
}

}  // namespace

Command calibrate_command() {
  using enum Option::Kind;
  std::vector<Option> options = with_record_options(
      {case_option(), record_option()},
      {{value, "--events", "N", "Use up to N of the highest floods; by default 60"},
       {value, "--validate", "SHARE", "The share of them to leave out for validation; by default a third"},
       {value, "--fit", "KEYS", "The routing's keys to fit, such as k,m; by default all but m"},
       {value, "--comparison", "HOW", "separated (default): the model's flow gets a baseflow line too; or whole"},
       scenario_option(),
       set_option(),
       {value, "--hydrographs", "FILE.csv", "Write the observed and modelled flow of every flood"},
       {value, "-o,--output", "CASE.toml", "Write the case with the calibrated routing"}});
  return {
      "calibrate", "Fit the case's routing to recorded floods, and validate it on others",
      "  spate calibrate inputs/severn.toml record.csv --rain P_mm --flow Q_mm --flow-unit mm -o calibrated.toml\n"
      "  spate calibrate inputs/severn.toml rain.csv flow.csv\n"
      "  spate calibrate inputs/kolar-zones.toml gauges.csv --flow Satrana --flow-unit m3/s --hydrographs floods.csv",
      std::move(options), calibrate_action};
}

}  // namespace spate::cli
