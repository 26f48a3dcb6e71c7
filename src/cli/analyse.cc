// spate analyse
#include "spate/workflows/analyse.hh"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "inputs.hh"
#include "interrupt.hh"
#include "json.hh"
#include "readings.hh"
#include "record_inputs.hh"
#include "text_table.hh"

namespace spate::cli {
namespace {

using AnalysisMethod = decltype(AnalyseOptions::method);

AnalysisMethod parse_rahman(const Arguments& arguments) {
  using enum RahmanOptions::Durations;
  using enum RahmanOptions::Calibration;
  refuse_without(arguments, "--flow", {"--calibration", "--runoff-threshold", "--storage-exponent"});
  RahmanOptions method{.design_rain = text_option(arguments, "--design-rain"),
                       .durations = choice_option<RahmanOptions::Durations>(
                           arguments, "--durations", {{"exponential", exponential}, {"recorded", recorded}}),
                       .storage_exponent = number_option(arguments, kStorageExponentOption)};
  method.calibration = choice_option<RahmanOptions::Calibration>(arguments, "--calibration",
                                                                 {{"balanced", balanced}, {"per-event", per_event}})
                           .value_or(method.calibration);
  method.routing = text_option(arguments, "--routing").value_or(method.routing);
  for (const auto& [option, member] : kRahmanNumbers)
    method.*member = number_option(arguments, option).value_or(method.*member);
  return method;
}

AnalysisMethod parse_ignar(const Arguments& arguments) {
  refuse_without(arguments, "--flow", {"--floods-per-year"});
  IgnarOptions method;
  for (const auto& [option, member] : kIgnarNumbers)
    method.*member = number_option(arguments, option).value_or(method.*member);
  return method;
}

AnalysisMethod parse_continuous(const Arguments& arguments) {
  refuse_without(arguments, "--peaks", {"--peaks-column", "--peaks-unit"});
  if (arguments.has("--dry-hours"))
    throw InputError(fault::kConflict, "--dry-hours",
                     "belongs to --method rahman or ignar, not continuous; leave it out");
  if (arguments.has("--hemisphere") && arguments.has("--evaporation"))
    throw InputError(fault::kConflict, "--hemisphere", "is only for a record without --evaporation; leave it out");
  return ContinuousOptions{.peaks = text_option(arguments, "--peaks"),
                           .peaks_column = text_option(arguments, "--peaks-column"),
                           .peaks_unit = word_option(arguments, "--peaks-unit", parse_peak_unit, kFlowUnits),
                           .hemisphere = choice_option<Hemisphere>(
                               arguments, "--hemisphere", {{"north", Hemisphere::north}, {"south", Hemisphere::south}}),
                           .peaks_date_order = date_order_option(arguments),
                           .uncertainty = !arguments.has("--no-uncertainty")};
}

std::vector<Option> continuous_options() {
  using enum Option::Kind;
  std::vector<Option> options;
  add_weather_options(options);
  options.insert(
      options.end(),
      {{value, "--hemisphere", "NAME",
        "continuous: north or south, if there is no evaporation; by default from the record"},
       {value, "--peaks", "FILE", "continuous: instantaneous annual peaks, to turn daily mean floods into peaks"},
       {value, "--peaks-column", "COLUMN", "continuous: the column of those peaks, if there are several"},
       {value, "--peaks-unit", "UNIT", fmt::format("continuous: {}, if that file does not say", kFlowUnits)},
       {flag, "--no-uncertainty", "", "continuous: leave out [uncertainty], so that the floods have no band"}});
  return options;
}

struct MethodFlags {
  std::string_view name;
  AnalysisMethod (*parse)(const Arguments&);
  std::vector<Option> options;  ///< its own, which are refused with another method
};

/// The first is the default.
std::vector<MethodFlags> analysis_methods() {
  using enum Option::Kind;
  return {{RahmanOptions::kName,
           parse_rahman,
           {{value, "--events-per-year", "N", "The cores to keep for each year; by default 5"},
            {value, "--f1", "F", "A storm is significant with this share of the 2-year rain; by default 0.4"},
            {value, "--f2", "F", "Or if any part of it has this share; by default 0.5"},
            {value, "--design-rain", "CASE", "Take the 2-year rain from this case, not from the record"},
            {value, "--shortest-core-hours", "H", "By default 1, or the record's step"},
            {value, "--longest-core-hours", "H", "By default 100"},
            {value, "--durations", "NAME", "exponential or recorded; by default exponential, unless a test rejects it"},
            {value, "--pattern-group-hours", "H", "The duration that parts the two groups of patterns; by default 12"},
            {value, "--runoff-threshold", "MM_H", "The direct runoff that ends the initial loss; by default 0.01 mm/h"},
            {value, "--calibration", "NAME",
             "balanced (peaks and volumes; the default) or per-event (as Rahman prints it)"},
            {value, "--routing", "NAME", "nonlinear-storage (the default), clark, wackermann or scs"},
            {value, "--storage-exponent", "M", "The nonlinear storage's m; by default 0.8"}}},
          {IgnarOptions::kName,
           parse_ignar,
           {{value, "--storm-above-mm", "MM", "ignar: the depth that a storm must pass; by default 5"},
            {value, "--storm-above-h", "H", "ignar: the duration that a storm must pass; by default 3"},
            {value, "--floods-per-year", "N", "ignar: how many of the deepest storms set the losses; by default 5"}}},
          {ContinuousOptions::kName, parse_continuous, continuous_options()}};
}

MethodFlags chosen_method(const Arguments& arguments) {
  const std::vector<MethodFlags> all = analysis_methods();
  std::vector<std::pair<std::string_view, MethodFlags>> named;
  named.reserve(all.size());
  for (const MethodFlags& method : all) named.emplace_back(method.name, method);
  MethodFlags chosen = choice_option(arguments, "--method", named).value_or(all.front());
  for (const MethodFlags& other : all) {
    for (const Option& option : other.options) {
      if (other.name == chosen.name || !arguments.has(option.names)) continue;
      throw InputError(fault::kConflict, option.names,
                       fmt::format("belongs to --method {}, not {}; leave it out", other.name, chosen.name));
    }
  }
  return chosen;
}

std::vector<std::string> file_names(const CaseFolder& folder) {
  std::vector<std::string> names;
  std::ranges::transform(folder.files, std::back_inserter(names), &TextOutput::path);
  return names;
}

/// The papers' methods miss real floods by twice as much: see docs/validation.md.
bool continuous_is_better(const Analysis& analysis) {
  return !analysis.input.record.flow_m3s.empty() && analysis.method != ContinuousOptions::kName;
}

void print_analysis(const Console& console, const Analysis& analysis, const std::string& case_path) {
  const Record& record = analysis.input.record;
  console.print(fmt::format("{}\n{} to {} in steps of {:g} min; {:.1f} years of rain used\n", printable(analysis.title),
                            time_text(record.first_end), time_text(end_of(record, length(record) - 1)),
                            60 * step_h(record), analysis.years));
  console.print(reading_lines(analysis.input.readings));
  Table summary({Table::left(""), Table::left(""), {""}});
  for (const FigureGroup& group : analysis.summary) {
    for (std::string heading = group.name; const auto& [key, label, value] : group.figures) {
      summary.add({std::exchange(heading, ""), label,
                   value == std::round(value) ? fmt::format("{:.0f}", value + 0.0) : rounded(value, 3)});
    }
  }
  Table maxima({{"duration"}, {"mean mm"}, {"largest mm"}, {"in"}});
  for (const auto& [duration_h, years, mean_mm] : analysis.rain_maxima) {
    const AnnualMaximum largest = std::ranges::max(years, {}, &AnnualMaximum::value);
    maxima.add({duration_h < 1 ? fmt::format("{:g} min", 60 * duration_h) : fmt::format("{:g} h", duration_h),
                fmt::format("{:.1f}", mean_mm), fmt::format("{:.1f}", largest.value), std::to_string(largest.year)});
  }
  console.print(fmt::format("{}\nAnnual maxima of rain\n{}\nWrote {}, and beside it {}.\n", summary.text(),
                            maxima.text(), printable(case_path), fmt::join(file_names(analysis.folder), ", ")));
  if (analysis.averaging_h)
    console.print(fmt::format("Its floods are {} flows, not peaks.\n", mean_over(*analysis.averaging_h)));
  if (continuous_is_better(analysis))
    console.print("With gauged flow, --method continuous gives floods that are nearer the real ones.\n");
  console.print(analysis.to_supply.empty()
                    ? fmt::format("Next: spate run {}\n", printable(case_path))
                    : fmt::format("It is not calibrated, and will not run until you supply {}.\n",
                                  fmt::join(analysis.to_supply, ", ")));
}

void write_maxima(JsonWriter& json, const std::vector<AnnualMaximum>& maxima, std::string_view name) {
  json.key("years").list();
  for (const AnnualMaximum& each : maxima) json.value(each.year);
  json.end().key(name).list();
  for (const AnnualMaximum& each : maxima) json.value(each.value);
  json.end().end();
}

void print_analysis_json(const Console& console, const Analysis& analysis, const std::string& case_path) {
  const Record& record = analysis.input.record;
  JsonWriter json(console);
  json.field("method", analysis.method).field("case", case_path).field("files", file_names(analysis.folder));
  json.field("to_supply", analysis.to_supply);
  if (continuous_is_better(analysis)) json.field("recommended_method", ContinuousOptions::kName);
  if (analysis.averaging_h) json.field("averaging_h", *analysis.averaging_h);
  json.key("record").object().field("path", analysis.input.path).field("sha256", analysis.input.sha256);
  json.field("first", time_text(record.first_end)).field("last", time_text(end_of(record, length(record) - 1)));
  json.field("step_h", step_h(record)).field("years", analysis.years);
  json.field("year_start_month", analysis.input.year_start_month).key("files").list();
  for (const auto& [path, sha256] : analysis.input.files)
    json.object().field("path", path).field("sha256", sha256).end();
  write_readings(json.end().end(), analysis.input.readings);
  for (const FigureGroup& group : analysis.summary) {
    json.key(group.name).object();
    for (const Figure& figure : group.figures) json.field(figure.key, figure.value);
    json.end();
  }
  json.key("rain_maxima").list();
  for (const auto& [duration_h, years, mean_mm] : analysis.rain_maxima)
    write_maxima(json.object().field("duration_h", duration_h).field("mean_mm", mean_mm), years, "depth_mm");
  write_maxima(json.end().key("flow_maxima").object(), analysis.flow_maxima, "peak_m3s");
  json.field("warnings", analysis.warnings).finish();
}

int analyse_action(const Arguments& given, const Console& console) {
  const Arguments arguments = with_implied_flow(given);
  const MethodFlags method = chosen_method(arguments);
  AnalyseOptions options{.area_km2 = number_option(arguments, kAreaOption),
                         .method = method.parse(arguments),
                         .written_by = fmt::format("`spate analyse --method {}`", method.name),
                         .spelling = flag_for};
  options.dry_hours = number_option(arguments, kDryHoursOption).value_or(options.dry_hours);
  if (!arguments.has("--output"))
    throw InputError(fault::kMissing, "--output", "is needed; name a folder for the case, as in -o DIR");
  const Analysis analysis = analyse(record_source(arguments), options);
  const std::string case_path = save_case(analysis.folder, arguments.one("--output"),
                                          {.force = arguments.has("--force"), .on_draft = remove_draft_on_signal()});
  (console.json() ? print_analysis_json : print_analysis)(console, analysis, case_path);
  return console.conclude(analysis.warnings);
}

}  // namespace

Command analyse_command() {
  using enum Option::Kind;
  std::vector<Option> options = with_record_options(
      {record_option(),
       {value, "-o,--output", "DIR", "The folder for case.toml and its files"},
       {flag, "--force", "", "Replace files there even if they were edited"},
       {value, "--area-km2", "A", "The catchment's area"}},
      {{value, "--year-start", "MONTH", "The month, 1 to 12, in which a year starts; by default from the record"},
       {value, "--max-missing", "SHARE", "Leave out a year with more than this share of gaps; by default 0.2"},
       {value, "--method", "NAME", "continuous (the best with gauged flow), rahman (the default) or ignar"},
       {value, "--dry-hours", "H", "The dry spell that parts two storms; by default 6"}});
  for (const MethodFlags& method : analysis_methods()) std::ranges::copy(method.options, std::back_inserter(options));
  return {"analyse", "Turn a record of rain, with or without flow, into a case",
          "  spate analyse daily.csv --method continuous --area-km2 289 --rain P --flow Q --evaporation PET -o axe\n"
          "  spate analyse gauge.csv --area-km2 8.7 --rain P_mm --flow Q_mm --flow-unit mm -o severn\n"
          "  spate analyse rain.csv flow.csv --area-km2 25 -o brook\n"
          "  spate analyse rain.csv --area-km2 25 --rain 2 --rain-unit in -o brook",
          options, analyse_action};
}

}  // namespace spate::cli
