#include "record_inputs.hh"

#include "inputs.hh"

namespace spate::cli {

std::vector<Option> with_record_options(std::vector<Option> before, const std::vector<Option>& after) {
  using enum Option::Kind;
  before.insert(
      before.end(),
      {{repeated, "--rain", "COLUMN", "The rain, by name, number or USGS code; repeat it for several gauges"},
       {value, "--rain-unit", "UNIT", "mm, in, mm/h or in/h, if the heading does not say; by default mm"},
       {value, "--flow", "COLUMN", "The flow, by name, number or USGS code"},
       {value, "--flow-unit", "UNIT", "m3/s, l/s, cfs, or mm in each step, if the heading does not say"},
       date_order_option(),
       sheet_option({"RECORD", "--design-rain"}),
       {value, "--stamps", "WHERE", "end or start: where a row's time stands in its step; by default end"},
       {repeated, "--missing", "CODE", "A further code for a missing value; may be repeated"},
       {value, "--absent-rows", "KIND",
        "gap or dry: what a step without a row was; by default dry only if the rows are all wet"},
       {value, "--max-dry-days", "DAYS", "The longest believable spell without rain; by default from the record"},
       {flag, "--keep-suspect", "", "Use the stretches that look wrong, rather than leave them out"},
       {flag, "--allow-excess-runoff", "", "Accept a record with much more runoff than rain"}});
  before.insert(before.end(), after.begin(), after.end());
  return before;
}

RecordSource record_source(const Arguments& arguments) {
  refuse_without(arguments, "--flow", {"--flow-unit", "--allow-excess-runoff"});
  return {
      .path = arguments.one("RECORD"),
      .reading = {.rain = arguments.all("--rain"),
                  .flow = text_option(arguments, "--flow"),
                  .rain_unit = word_option(arguments, "--rain-unit", parse_rain_unit, "mm, in, mm/h or in/h"),
                  .flow_unit = word_option(arguments, "--flow-unit", parse_flow_unit, "m3/s, l/s, cfs or mm"),
                  .date_order = date_order_option(arguments),
                  .absent_rows = choice_option<AbsentRows>(arguments, "--absent-rows",
                                                           {{"gap", AbsentRows::gap}, {"dry", AbsentRows::dry}}),
                  .missing = arguments.all("--missing"),
                  .allow_excess_runoff = arguments.has("--allow-excess-runoff"),
                  .stamps_start =
                      choice_option<bool>(arguments, "--stamps", {{"end", false}, {"start", true}}).value_or(false)},
      .screening = {
          .keep_suspect = arguments.has("--keep-suspect"),
          .max_dry_days = number_option(arguments, kMaxDryDaysOption),
          .year_start = whole_option(arguments, kYearStartOption),
          .max_missing = number_option(arguments, kMaxMissingOption).value_or(ScreeningOptions().max_missing)}};
}

}  // namespace spate::cli
