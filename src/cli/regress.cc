// spate regress
#include "spate/workflows/regress.hh"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "inputs.hh"
#include "json.hh"
#include "readings.hh"
#include "text_table.hh"

namespace spate::cli {
namespace {

/// The statistics are comments, so that the whole output can be added to a case.
std::string regression_text(const RegionalRegression& result) {
  Table table({Table::left("#"),
               Table::left("parameter"),
               {"n"},
               {"a"},
               {"se of ln a"},
               {"b"},
               {"se of b"},
               {"r²"},
               {"sd of ln residuals"}});
  for (const auto& [key, law] : result.laws) {
    table.add({"#", key, std::to_string(law.n), rounded(law.a), rounded(law.log_a_se, 3), rounded(law.b),
               rounded(law.b_se, 3), rounded(law.r_squared, 3), rounded(law.residual_log_sd, 3)});
  }
  const std::string unused = printable(fmt::format("# Columns not used: {}", fmt::join(result.unused_columns, ", ")));
  return fmt::format("# parameter = a·x^b with x = {}, by least squares on the logarithms\n{}{}\n{}",
                     predictor_formula(result.predictor), table.text(),
                     result.unused_columns.empty() ? "" : unused + '\n', result.document.text());
}

/// Standard output holds only what is to be pasted into a case.
void print_regression(const Console& console, const RegionalRegression& result) {
  console.note(reading_lines(result.readings));
  console.print(regression_text(result));
}

void print_regression_json(const Console& console, const RegionalRegression& result) {
  JsonWriter json(console);
  json.field("predictor", result.predictor);
  json.field("fitted_range", std::vector{result.fitted_range.min, result.fitted_range.max}).key("parameters").object();
  for (const auto& [key, law] : result.laws) {
    json.key(key).object().field("a", law.a).field("b", law.b);
    json.field("log_a_se", law.log_a_se).field("b_se", law.b_se).field("residual_log_sd", law.residual_log_sd);
    json.field("r_squared", law.r_squared).field("n", law.n);
    json.field("x_min", law.x_min).field("x_max", law.x_max).end();
  }
  json.end().field("toml", regression_text(result)).field("unused_columns", result.unused_columns);
  write_readings(json, result.readings);
  json.field("warnings", result.warnings).finish();
}

int regress_action(const Arguments& arguments, const Console& console) {
  RegressOptions options;
  options.predictor = text_option(arguments, "--predictor").value_or(options.predictor);
  const RegionalRegression result = regress(arguments.one("TABLE"), options);
  console.json() ? print_regression_json(console, result) : print_regression(console, result);
  return console.conclude(result.warnings);
}

}  // namespace

Command regress_command() {
  return {
      "regress",
      "Fit regional power laws to calibrated catchments, for use in a case",
      "  spate regress catchments.csv\n"
      "  spate regress catchments.csv --predictor area_km2 >> ungauged.toml",
      {{Option::Kind::positional, "TABLE", "", "A row for each catchment, with columns named as the keys of a case"},
       sheet_option({"TABLE"}),
       {Option::Kind::value, "--predictor", "NAME",
        "x in a·x^b: length-slope (L/√slope, the default), area_km2, channel_length_km or slope"}},
      regress_action};
}

}  // namespace spate::cli
