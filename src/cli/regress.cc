// spate regress
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "command.hh"
#include "inputs.hh"
#include "json.hh"
#include "spate/formats/catchment_file.hh"
#include "spate/formats/table.hh"
#include "spate/model/keys.hh"
#include "spate/model/predictor.hh"
#include "spate/stats/power_law.hh"
#include "text_table.hh"

namespace spate::cli {
namespace {

struct Regression {
  std::string_view predictor;
  CatchmentFile file;
  std::vector<PowerLaw> laws;  ///< one for each of the file's parameters
  Bounds range;                ///< of x, where every law has catchments
};

std::string_view chosen_predictor(const Arguments& arguments) {
  if (!arguments.has("--predictor")) return kLengthSlope;
  const std::vector<std::string_view> choices = words(find_path("routing.regression.predictor")->choices);
  const std::string& word = arguments.one("--predictor");
  const auto found = std::ranges::find(choices, column_key(word), column_key);
  if (found == choices.end()) throw unexpected("--predictor", word, fmt::format("one of {}", fmt::join(choices, ", ")));
  return *found;
}

Regression regress(const std::string& path, std::string_view predictor) {
  Regression result{predictor, read_catchment_file(path, predictor), {}, {0, kInfinity}};
  for (const auto& [key, x, values] : result.file.parameters) {
    const PowerLaw& law = result.laws.emplace_back(fit_power_law(x, values));
    const Range& allowed = find_path(fmt::format("routing.regression.{}.b", key))->range;
    if (law.b < allowed.min || law.b > allowed.max) {
      throw InputError(fmt::format("{}: {}", path, key),
                       fmt::format("the exponent comes out as {:.4g}, outside {:g} to {:g}; x only runs from {:.4g} to "
                                   "{:.4g}, so add catchments that differ more",
                                   law.b, allowed.min, allowed.max, law.x_min, law.x_max));
    }
    result.range = {std::max(result.range.min, law.x_min), std::min(result.range.max, law.x_max)};
    if (std::abs(law.b) < 2 * law.b_se) {
      result.file.warnings.push_back(
          fmt::format("the exponent of {} is within two standard errors of 0, so x tells little about it", key));
    }
  }
  if (result.range.min >= result.range.max) {
    throw InputError(path, "the parameters' catchments share no range of x; give each routing a table of its own");
  }
  return result;
}

/// The statistics are comments, so that the whole output can be added to a case.
std::string toml_text(const Regression& result) {
  Table table({{"#", Table::Align::left},
               {"parameter", Table::Align::left},
               {"n"},
               {"a"},
               {"se of ln a"},
               {"b"},
               {"se of b"},
               {"r²"},
               {"sd of ln residuals"}});
  std::string keys;
  for (std::size_t i = 0; i < result.laws.size(); ++i) {
    const PowerLaw& law = result.laws[i];
    const std::string key(result.file.parameters[i].key);
    table.add({"#", key, std::to_string(law.n), rounded(law.a), rounded(law.log_a_se, 3), rounded(law.b),
               rounded(law.b_se, 3), rounded(law.r_squared, 3), rounded(law.residual_log_sd, 3)});
    keys += fmt::format("{} = {{ a = {:.6g}, b = {:.6g} }}\n", key, law.a, law.b);
  }
  std::string text = fmt::format("# parameter = a·x^b with x = {}, by least squares on the logarithms\n{}",
                                 predictor_formula(result.predictor), table.text());
  if (const std::vector<std::string>& unused = result.file.unused_columns; !unused.empty()) {
    text += printable(fmt::format("# Columns not used: {}", fmt::join(unused, ", "))) + "\n";
  }
  return text + fmt::format("\n[routing.regression]\npredictor = \"{}\"\nfitted_range = [{:.6g}, {:.6g}]\n{}",
                            result.predictor, result.range.min, result.range.max, keys);
}

void print_json(const Console& console, const Regression& result) {
  JsonWriter json(console);
  json.field("predictor", result.predictor).field("fitted_range", std::vector{result.range.min, result.range.max});
  json.key("parameters").object();
  for (std::size_t i = 0; i < result.laws.size(); ++i) {
    const PowerLaw& law = result.laws[i];
    json.key(result.file.parameters[i].key).object().field("a", law.a).field("b", law.b);
    json.field("log_a_se", law.log_a_se).field("b_se", law.b_se).field("residual_log_sd", law.residual_log_sd);
    json.field("r_squared", law.r_squared).field("n", std::uint64_t{law.n});
    json.field("x_min", law.x_min).field("x_max", law.x_max).end();
  }
  json.end().field("toml", toml_text(result)).field("unused_columns", result.file.unused_columns);
  json.field("warnings", result.file.warnings).finish();
}

int regress_table(const Arguments& arguments, const Console& console) {
  const Regression result = regress(arguments.one("TABLE"), chosen_predictor(arguments));
  console.json() ? print_json(console, result) : console.print(toml_text(result));
  console.flush();
  console.warn(result.file.warnings);
  return 0;
}

}  // namespace

Command regress_command() {
  return {
      "regress",
      "Fit regional power laws to calibrated catchments, for use in a case",
      "  spate regress catchments.csv\n"
      "  spate regress catchments.csv --predictor area_km2 >> ungauged.toml",
      {{Option::Kind::positional, "TABLE", "", "A row for each catchment, with columns named as the keys of a case"},
       {Option::Kind::value, "--predictor", "NAME",
        "x in a·x^b: length-slope (L/√slope, the default), area_km2, channel_length_km or slope"}},
      regress_table};
}

}  // namespace spate::cli
