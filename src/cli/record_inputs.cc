#include "record_inputs.hh"

#include <fmt/format.h>

#include <algorithm>

#include "inputs.hh"
#include "spate/formats/record_file.hh"

namespace spate::cli {
namespace {

constexpr std::size_t kSuspectsListed = 10;

std::optional<AbsentRows> parse_absent_rows(std::string_view text) {
  if (text == "gap") return AbsentRows::gap;
  return text == "dry" ? std::optional(AbsentRows::dry) : std::nullopt;
}

std::optional<bool> parse_starts(std::string_view text) {
  return text == "start" || text == "end" ? std::optional(text == "start") : std::nullopt;
}

std::optional<int> parse_month(std::string_view text) {
  const std::uint64_t month = whole_number(text).value_or(0);
  return month >= 1 && month <= 12 ? std::optional(static_cast<int>(month)) : std::nullopt;
}

RecordOptions options_of(const Arguments& arguments, std::optional<double> area_km2,
                         const std::vector<std::string>& gauges) {
  refuse_without(arguments, "--flow", {"--flow-unit", "--allow-excess-runoff"});
  return {.rain = arguments.has("--rain") ? arguments.all("--rain") : gauges,
          .flow = arguments.has("--flow") ? std::optional(arguments.one("--flow")) : std::nullopt,
          .rain_unit = word_option(arguments, "--rain-unit", parse_rain_unit, "mm, in, mm/h or in/h"),
          .flow_unit = word_option(arguments, "--flow-unit", parse_flow_unit, "m3/s, l/s, cfs or mm"),
          .area_km2 = area_km2,
          .date_order = date_order_option(arguments),
          .absent_rows = word_option(arguments, "--absent-rows", parse_absent_rows, "gap or dry"),
          .most_dry_days = number_option(arguments, "--max-dry-days", 1, 100'000),
          .missing = arguments.all("--missing"),
          .allow_excess_runoff = arguments.has("--allow-excess-runoff"),
          .stamps_start = word_option(arguments, "--stamps", parse_starts, "end or start").value_or(false)};
}

void warn_of_suspects(RecordInput& input, bool kept) {
  for (std::size_t i = 0; i < std::min(input.suspects.size(), kSuspectsListed); ++i) {
    const Suspect& suspect = input.suspects[i];
    std::string series = suspect.series == Suspect::Series::flow ? "flow" : "rain";
    if (suspect.gauge && input.record.gauges.size() > 1)
      series += fmt::format(" at {:.40}", input.record.gauges[*suspect.gauge]);
    input.warnings.push_back(fmt::format("{}: the {} of {} is suspect{}: {}", input.path, series,
                                         stretch_text(input.record, suspect.steps), kept ? "" : ", and left out",
                                         suspect.reason));
  }
  if (input.suspects.size() > kSuspectsListed)
    input.warnings.push_back(
        fmt::format("{}: {} more stretches are suspect", input.path, input.suspects.size() - kSuspectsListed));
}

}  // namespace

std::vector<Option> record_options() {
  using enum Option::Kind;
  return {{repeated, "--rain", "COLUMN", "The rain, by name, number or USGS code; repeat it for several gauges"},
          {value, "--rain-unit", "UNIT", "mm, in, mm/h or in/h, if the heading does not say; by default mm"},
          {value, "--flow", "COLUMN", "The flow, by name, number or USGS code"},
          {value, "--flow-unit", "UNIT", "m3/s, l/s, cfs, or mm in each step, if the heading does not say"},
          date_order_option(),
          {value, "--stamps", "WHERE", "end or start: where a row's time stands in its step; by default end"},
          {repeated, "--missing", "CODE", "A further code for a missing value; may be repeated"},
          {value, "--absent-rows", "KIND",
           "gap or dry: what a step without a row was; by default dry only if the rows are all wet"},
          {value, "--max-dry-days", "DAYS", "The longest believable spell without rain; by default from the record"},
          {flag, "--keep-suspect", "", "Use the stretches that look wrong, rather than leave them out"},
          {flag, "--allow-excess-runoff", "", "Accept a record with much more runoff than rain"}};
}

std::vector<Option> year_options() {
  return {{Option::Kind::value, "--year-start", "MONTH",
           "The month, 1 to 12, in which a year starts; by default from the record"},
          {Option::Kind::value, "--max-missing", "SHARE",
           "Leave out a year with more than this share of gaps; by default 0.2"}};
}

RecordInput read_record(const Arguments& arguments, std::optional<double> area_km2,
                        const std::vector<std::string>& gauges) {
  YearRule rule{.start_month = word_option(arguments, "--year-start", parse_month, "a month from 1 to 12")};
  rule.most_missing = number_option(arguments, "--max-missing", 0, 1).value_or(rule.most_missing);
  const RecordOptions options = options_of(arguments, area_km2, gauges);
  RecordFile file = read_record_file(arguments.one("RECORD"), options);
  RecordInput input{.record = std::move(file.record),
                    .path = arguments.one("RECORD"),
                    .sha256 = file.sha256,
                    .warnings = file.warnings};
  input.suspects = find_suspects(input.record, area_km2, options.most_dry_days);
  warn_of_suspects(input, arguments.has("--keep-suspect"));
  if (!arguments.has("--keep-suspect")) leave_out(input.record, input.suspects);
  if (!rule.start_month) rule.start_month = default_start_month(input.record);
  input.year_start_month = *rule.start_month;
  input.years = split_years(input.record, rule);
  return input;
}

}  // namespace spate::cli
