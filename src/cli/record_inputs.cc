#include "record_inputs.hh"

#include <fmt/format.h>

#include "inputs.hh"
#include "readings.hh"

namespace spate::cli {
namespace {

constexpr std::string_view kEvaporationUnits = "mm, \"0.1 mm\" or in, or a rate such as mm/d";
constexpr std::string_view kTemperatureUnits = "C, \"0.1 C\", F or K";

}  // namespace

std::vector<Option> with_record_options(std::vector<Option> before, const std::vector<Option>& after) {
  using enum Option::Kind;
  before.insert(
      before.end(),
      {{repeated, "--rain", "COLUMN", "The rain, by name, number, USGS code or label; repeat it for several gauges"},
       {value, "--rain-unit", "UNIT", fmt::format("{}, if the file does not say", kRainUnits)},
       rain_kind_option(),
       {value, "--flow", "COLUMN", "The flow, by name, number, USGS code or label"},
       {value, "--flow-unit", "UNIT", fmt::format("{}, or a depth such as mm, if the file does not say", kFlowUnits)},
       station_option(),
       where_option(),
       date_order_option(),
       sheet_option({"RECORD", "--design-rain"}),
       {value, "--stamps", "WHERE", "end or start: where a row's time stands in its step; by default end"},
       {value, "--time-zone", "ZONE", "Such as EST or UTC+10: of files that name none, beside one that does"},
       {repeated, "--missing", "CODE", "A further code for a missing value; may be repeated"},
       {value, "--absent-rows", "KIND",
        "gap or dry: what a step without a row was; by default dry only if the rows are all wet"},
       {value, "--max-dry-days", "DAYS", "The longest believable spell without rain; by default from the record"},
       {flag, "--keep-suspect", "", "Use the stretches that look wrong, rather than leave them out"},
       {flag, "--allow-excess-runoff", "", "Accept a record with much more runoff than rain"}});
  before.insert(before.end(), after.begin(), after.end());
  return before;
}

void add_weather_options(std::vector<Option>& options) {
  using enum Option::Kind;
  options.insert(
      options.end(),
      {{value, "--evaporation", "COLUMN", "The potential evaporation, by name, number or label"},
       {value, "--evaporation-unit", "UNIT", fmt::format("{}, if the file does not say", kEvaporationUnits)},
       {value, "--temperature", "COLUMN", "The air's mean temperature, by name, number or label"},
       {value, "--temperature-unit", "UNIT", fmt::format("{}, if the file does not say", kTemperatureUnits)}});
}

Arguments with_implied_flow(Arguments arguments) {
  for (const char* option : {"--flow-unit", "--allow-excess-runoff", "--calibration", "--runoff-threshold",
                             "--storage-exponent", "--floods-per-year", "--peaks"}) {
    if (arguments.has(option) && !arguments.has("--flow") && arguments.all("RECORD").size() > 1)
      arguments.add("--flow", {""});
  }
  return arguments;
}

RecordSource record_source(const Arguments& arguments) {
  const std::vector<std::string> paths = arguments.all("RECORD");
  refuse_without(arguments, "--flow", {"--flow-unit", "--allow-excess-runoff"});
  refuse_without(arguments, "--evaporation", {"--evaporation-unit"});
  refuse_without(arguments, "--temperature", {"--temperature-unit"});
  const auto stamps_start = choice_option<bool>(arguments, "--stamps", {{"end", false}, {"start", true}});
  return {
      .path = paths.front(),
      .reading = {.rain = arguments.all("--rain"),
                  .flow = text_option(arguments, "--flow"),
                  .rain_unit = word_option(arguments, "--rain-unit", parse_rain_unit, kRainUnits),
                  .date_order = date_order_option(arguments),
                  .absent_rows = choice_option<AbsentRows>(arguments, "--absent-rows",
                                                           {{"gap", AbsentRows::gap}, {"dry", AbsentRows::dry}}),
                  .missing = arguments.all("--missing"),
                  .allow_excess_runoff = arguments.has("--allow-excess-runoff"),
                  .stamps_start = stamps_start == true,
                  .any_flow_unit = word_option(arguments, "--flow-unit", parse_any_flow_unit,
                                               fmt::format("{}, or a depth such as mm", kFlowUnits)),
                  .rain_kind = rain_kind_option(arguments),
                  .rows = row_choice(arguments),
                  .time_zone = text_option(arguments, "--time-zone"),
                  .stamps_end = stamps_start == false,
                  .evaporation = text_option(arguments, "--evaporation"),
                  .temperature = text_option(arguments, "--temperature"),
                  .evaporation_unit = word_option(arguments, "--evaporation-unit", parse_rain_unit, kEvaporationUnits),
                  .temperature_unit =
                      word_option(arguments, "--temperature-unit", parse_temperature_unit, kTemperatureUnits)},
      .screening = {.keep_suspect = arguments.has("--keep-suspect"),
                    .max_dry_days = number_option(arguments, kMaxDryDaysOption),
                    .year_start = whole_option(arguments, kYearStartOption),
                    .max_missing =
                        number_option(arguments, kMaxMissingOption).value_or(ScreeningOptions().max_missing)},
      .more_paths = {paths.begin() + 1, paths.end()}};
}

}  // namespace spate::cli
