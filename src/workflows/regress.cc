#include "spate/workflows/regress.hh"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "spate/core/error.hh"
#include "spate/formats/table.hh"
#include "spate/model/keys.hh"

namespace spate {
namespace {

constexpr std::string_view kRegressionTable = "routing.regression";

/// Enough that the laws as written give the routing that they were fitted to, in single precision.
constexpr int kLawDigits = 6;

std::string_view chosen_predictor(const RegressOptions& options) {
  const std::vector<std::string_view> choices = words(find_path(dotted(kRegressionTable, "predictor"))->choices);
  const auto found = std::ranges::find(choices, column_key(options.predictor), column_key);
  if (found != choices.end()) return *found;
  throw InputError(fault::kUnknown, option_name("predictor"),
                   fmt::format("found \"{:.40}\"; expected one of {}", options.predictor, fmt::join(choices, ", ")));
}

/// `place` names the parameter in messages.
PowerLaw fit_law(const CalibratedParameter& parameter, const std::string& place) {
  const auto& [key, x, values] = parameter;
  const Key* exponent = find_path(fmt::format("{}.{}.b", kRegressionTable, key));
  if (exponent == nullptr) throw InputError(fault::kUnknown, place, "is not a parameter of a routing");
  const auto is_positive = [](double value) { return value > 0 && std::isfinite(value); };
  if (x.size() < kFewestForPowerLaw || values.size() != x.size() || !std::ranges::all_of(x, is_positive) ||
      !std::ranges::all_of(values, is_positive) || std::ranges::min(x) == std::ranges::max(x)) {
    throw InputError(fault::kBadValue, place,
                     fmt::format("expected {} or more catchments that differ in x, with x and a value above 0 for each",
                                 kFewestForPowerLaw));
  }
  const PowerLaw law = fit_power_law(x, values);
  const Range& allowed = exponent->range;
  if (law.b < allowed.min || law.b > allowed.max) {
    throw InputError(fault::kNoSolution, place,
                     fmt::format("the exponent comes out as {:.4g}, outside {:g} to {:g}; x only runs from {:.4g} to "
                                 "{:.4g}, so add catchments that differ more",
                                 law.b, allowed.min, allowed.max, law.x_min, law.x_max));
  }
  return law;
}

RegionalRegression fit_laws(const CatchmentFile& file, std::string_view predictor, const std::string& path) {
  if (file.parameters.empty()) throw InputError(fault::kMissing, path, "expected a parameter to fit");
  RegionalRegression result{.predictor = std::string(predictor),
                            .fitted_range = {0, kInfinity},
                            .unused_columns = file.unused_columns,
                            .warnings = file.warnings,
                            .readings = file.readings};
  Bounds& range = result.fitted_range;
  for (const CalibratedParameter& parameter : file.parameters) {
    const PowerLaw law = fit_law(parameter, fmt::format("{}: {}", path, parameter.key));
    result.laws.push_back({std::string(parameter.key), law});
    range = {std::max(range.min, law.x_min), std::min(range.max, law.x_max)};
    if (std::abs(law.b) < 2 * law.b_se) {
      result.warnings.add(
          "weak-predictor", "",
          fmt::format("the exponent of {} is within two standard errors of 0, so x tells little about it",
                      parameter.key));
    }
  }
  if (range.min >= range.max) {
    throw InputError(fault::kConflict, path,
                     "the parameters' catchments share no range of x; give each routing a table of its own");
  }
  const auto set = [&](std::string_view key, const CaseValue& value) {
    result.document.set(dotted(kRegressionTable, key), value.with_digits(kLawDigits));
  };
  set("predictor", predictor);
  set("fitted_range", std::vector{range.min, range.max});
  for (const auto& [key, law] : result.laws) set(key, CaseValue::table({{"a", law.a}, {"b", law.b}}));
  return result;
}

}  // namespace

RegionalRegression regress(const std::filesystem::path& table, const RegressOptions& options) {
  const std::string_view predictor = chosen_predictor(options);
  return fit_laws(read_catchment_file(table, predictor), predictor, table.string());
}

RegionalRegression regress(const std::vector<CalibratedParameter>& parameters, const RegressOptions& options) {
  return fit_laws({.parameters = parameters}, chosen_predictor(options), "catchments");
}

}  // namespace spate
