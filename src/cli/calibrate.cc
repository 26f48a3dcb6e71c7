// spate calibrate
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "calibrate_report.hh"
#include "command.hh"
#include "record_inputs.hh"
#include "spate/case/case_edit.hh"
#include "spate/model/keys.hh"
#include "spate/core/text.hh"
#include "text_output.hh"

namespace spate::cli {
namespace {

namespace fs = std::filesystem;

std::optional<Comparison> parse_comparison(std::string_view text) {
  if (text == "separated") return Comparison::separated;
  return text == "whole" ? std::optional(Comparison::whole) : std::nullopt;
}

std::size_t events_option(const Arguments& arguments) {
  if (!arguments.has("--events")) return 60;
  const std::optional<std::uint64_t> count = whole_number(arguments.one("--events"));
  if (count && *count >= 1 && *count <= 10'000) return *count;
  throw unexpected("--events", arguments.one("--events"), "a whole number from 1 to 10,000");
}

RoutingParameters chosen_parameters(const Arguments& arguments, const Routing& routing) {
  RoutingParameters parameters = parameters_of(routing);
  if (!arguments.has("--fit")) return parameters;
  std::vector<std::string_view> keys;
  for (RoutingParameter& parameter : parameters) {
    parameter.free = false;
    keys.push_back(parameter.key);
  }
  std::string list = arguments.one("--fit");
  std::ranges::replace(list, ',', ' ');
  const std::string expected = fmt::format("keys of the case's routing, parted by commas: {}", fmt::join(keys, ", "));
  if (words(list).empty()) throw unexpected("--fit", list, expected);
  for (const std::string_view key : words(list)) {
    if (key.empty()) continue;
    const auto found = std::ranges::find(parameters, key, &RoutingParameter::key);
    if (found == parameters.end()) throw unexpected("--fit", key, expected);
    found->free = true;
  }
  return parameters;
}

/// Columns that bear the gauges' names go by those names, and others by their order.
void match_gauges(Record& record, const std::vector<std::string>& gauges, Warnings& warnings) {
  if (record.gauges.size() == 1) {
    if (gauges.size() > 1) warnings.emplace_back("the one column of rain is taken to fall on every zone alike");
    return;
  }
  if (record.gauges.size() != gauges.size()) {
    throw InputError("--rain",
                     fmt::format("found {} columns of rain; expected one{}", record.gauges.size(),
                                 gauges.empty() ? ", or a clark routing with gauges and zone_weights"
                                                : fmt::format(", or one for each of {}", fmt::join(gauges, ", "))));
  }
  if (!std::ranges::is_permutation(record.gauges, gauges)) {
    warnings.push_back(fmt::format("the columns {} are taken for the gauges {}, in that order",
                                   fmt::join(record.gauges, ", "), fmt::join(gauges, ", ")));
    return;
  }
  for (std::size_t i = 0; i < gauges.size(); ++i) {
    const auto place = static_cast<std::size_t>(std::ranges::find(record.gauges, gauges[i]) - record.gauges.begin());
    std::swap(record.gauges[i], record.gauges[place]);
    std::swap(record.rain_mm[i], record.rain_mm[place]);
  }
}

/// The floods left out are spread evenly through time, whatever their size or fit. The first is never one of them.
void fit_floods(CalibrationReport& report, std::vector<Flood> floods, double left_out, Comparison comparison) {
  std::vector<FloodFit> fits;
  const auto due = [&](std::size_t count) { return std::floor(static_cast<double>(count) * left_out + 1e-9); };
  for (Flood& flood : floods) {
    const bool calibrates = due(report.floods.size() + 1) == due(report.floods.size());
    CalibratedFlood& event = report.floods.emplace_back(CalibratedFlood{.flood = std::move(flood)});
    if (calibrates)
      event.own = fits.emplace_back(fit_flood(report.scenario, event.flood, report.parameters, comparison));
  }
  report.parameters = average_parameters(report.scenario.routing, fits);
  for (CalibratedFlood& event : report.floods) {
    event.modelled = model_flood(report.scenario, event.flood, report.parameters, comparison);
  }
}

void warn_of_doubts(CalibrationReport& report) {
  const std::vector<Scores> used = scores_of(report, false);
  const std::vector<Scores> left_out = scores_of(report, true);
  if (used.size() < 4) {
    report.warnings.push_back(
        fmt::format("the parameters rest on only {}", counted(static_cast<double>(used.size()), "flood")));
  }
  if (left_out.empty()) report.warnings.emplace_back("no flood was left out, so the parameters are not validated");
  if (const double efficiency = median_scores(left_out.empty() ? used : left_out).efficiency; efficiency < 0.6) {
    report.warnings.push_back(
        fmt::format("the fit is poor, with a median efficiency of {:.2f}: the rain may not stand for the catchment, or "
                    "the routing not suit it",
                    efficiency));
  }
  for (const RoutingParameter& parameter : report.parameters) {
    if (!parameter.free || !parameter.key.ends_with("_h") || parameter.value >= step_h(report.record) / 2) continue;
    report.warnings.push_back(
        fmt::format("routing.{} is less than half the record's step of {:g} h, which can hardly show it", parameter.key,
                    step_h(report.record)));
  }
}

fs::path folder_of(const fs::path& file) {
  return file.has_parent_path() ? fs::absolute(file.parent_path()) : fs::current_path();
}

std::string calibrated_case(CalibrationReport& report, const Arguments& arguments, const Case& input) {
  std::vector<std::string> settings;
  std::vector<std::string_view> keys;
  for (const RoutingParameter& parameter : report.parameters) {
    if (!parameter.free) continue;
    settings.push_back(fmt::format("routing.{}={}", parameter.key, six_digits(parameter.value)));
    keys.push_back(parameter.key);
    for (const Variable& variable : variables(report.scenario)) {
      if (variable.quantity != parameter.quantity || std::holds_alternative<double>(variable.distribution)) continue;
      report.warnings.push_back(
          fmt::format("routing.{} was a distribution, and is a number in the calibrated case", parameter.key));
    }
  }
  const std::string heading = fmt::format("# routing: {} calibrated on {} of {}\n", fmt::join(keys, ", "),
                                          counted(static_cast<double>(scores_of(report, false).size()), "flood"),
                                          printable(fs::path(arguments.one("RECORD")).filename().string()));
  try {
    return heading +
           edited_case(input.text, settings, folder_of(arguments.one("CASE")), folder_of(arguments.one("--output")));
  } catch (const InputError&) {
    throw InputError(
        "--output",
        "a sweep of the case would overwrite the calibrated routing; drop the sweeps with --set 'sweep=[]'");
  }
}

int calibrate(const Arguments& arguments, const Console& console) {
  if (!arguments.has("--flow")) throw InputError("--flow", "missing; name the record's column of flow");
  const std::size_t most = events_option(arguments);
  const double left_out = number_option(arguments, "--validate", 0, 0.9).value_or(1.0 / 3);
  const Comparison comparison =
      word_option(arguments, "--comparison", parse_comparison, "separated or whole").value_or(Comparison::separated);
  const Case input = read_case(arguments.one("CASE"), arguments.all("--set"));
  const ChosenScenario chosen = choose_scenario(arguments, input.study);
  CalibrationReport report{.title = input.study.title,
                           .chosen = chosen,
                           .scenario = input.study.scenario(chosen.number),
                           .warnings = input.warnings};
  report.parameters = chosen_parameters(arguments, report.scenario.routing);

  const auto* clark = std::get_if<ClarkRouting>(&report.scenario.routing);
  const std::vector<std::string> gauges = clark != nullptr ? clark->gauges : std::vector<std::string>();
  RecordInput record = read_record(arguments, report.scenario.catchment.area_km2, gauges);
  report.record = std::move(record.record);
  append(report.warnings, record.warnings);
  match_gauges(report.record, gauges, report.warnings);

  FloodSelection selection = select_floods(report.scenario, report.record, most);
  if (selection.floods.empty()) {
    std::string peaks = passed_over_lines(report.record, selection.passed_over);
    if (!peaks.empty()) peaks.pop_back();
    throw InputError(record.path, peaks.empty() ? "the flow has no peak, so there is no flood to calibrate on"
                                                : "no flood can be calibrated on. The highest peaks:\n" + peaks);
  }
  report.passed_over = std::move(selection.passed_over);
  fit_floods(report, std::move(selection.floods), left_out, comparison);
  warn_of_doubts(report);

  std::vector<fs::path> inputs = input_paths(arguments.one("CASE"), input);
  inputs.emplace_back(record.path);
  std::vector<TextOutput> outputs;
  if (arguments.has("--output"))
    outputs.push_back({arguments.one("--output"), calibrated_case(report, arguments, input)});
  if (arguments.has("--hydrographs")) outputs.push_back({arguments.one("--hydrographs"), hydrographs_csv(report)});
  write_texts(outputs, inputs);
  console.json() ? print_calibration_json(console, report) : print_calibration(console, report);
  console.flush();
  console.warn(report.warnings);
  return 0;
}

}  // namespace

Command calibrate_command() {
  constexpr auto kValue = Option::Kind::value;
  std::vector<Option> options{case_option(), record_option()};
  std::ranges::copy(record_options(), std::back_inserter(options));
  options.insert(
      options.end(),
      {{kValue, "--events", "N", "Use up to N of the highest floods; by default 60"},
       {kValue, "--validate", "SHARE", "The share of them to leave out for validation; by default a third"},
       {kValue, "--fit", "KEYS", "The routing's keys to fit, such as k,m; by default all but m"},
       {kValue, "--comparison", "HOW", "separated (default): the model's flow gets a baseflow line too; or whole"},
       scenario_option(),
       set_option(),
       {kValue, "--hydrographs", "FILE.csv", "Write the observed and modelled flow of every flood"},
       {kValue, "-o,--output", "CASE.toml", "Write the case with the calibrated routing"}});
  return {
      "calibrate", "Fit the case's routing to recorded floods, and validate it on others",
      "  spate calibrate inputs/severn.toml record.csv --rain P_mm --flow Q_mm --flow-unit mm -o calibrated.toml\n"
      "  spate calibrate inputs/kolar-zones.toml gauges.csv --flow Satrana --flow-unit m3/s --hydrographs floods.csv",
      std::move(options), calibrate};
}

}  // namespace spate::cli
