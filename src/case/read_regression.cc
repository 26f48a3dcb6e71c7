// [routing.regression]
#include <fmt/format.h>

#include <cmath>

#include "case/readers.hh"
#include "case/wording.hh"
#include "spate/model/predictor.hh"

namespace spate::case_file {
namespace {

/// `spate regress` prints the range with six digits, and its own catchments lie within it.
constexpr double kRangeRounding = 1e-5;

bool has_laws(const Section& routing) {
  const Node* node = routing.given("regression");
  return node != nullptr && is<Table>(*node);
}

/// Empty if it is not given, or wrong.
std::vector<double> read_fitted_range(const Section& laws) {
  const auto range = laws.has("fitted_range") ? read_rising(laws, "fitted_range") : std::nullopt;
  if (!range) return {};
  if (range->size() == 2) return *range;
  laws.problem("fitted_range", fmt::format("found {} values; expected the least and the greatest x", range->size()));
  return {};
}

std::optional<double> read_x(const Section& routing, const Section& laws, const Terrain& terrain) {
  const auto predictor = laws.word("predictor");
  if (!predictor) return std::nullopt;
  const std::vector<std::string_view> keys = predictor_keys(*predictor);
  if (!has_terrain(terrain, keys, routing, "regression", "the routing's parameters")) return std::nullopt;
  std::vector<double> values;
  values.reserve(keys.size());
  for (const std::string_view key : keys) values.push_back(terrain.section.number(key).value_or(1));
  const double x = predictor_value(values);
  const std::vector<double> range = read_fitted_range(laws);
  if (!range.empty() && (x < range[0] * (1 - kRangeRounding) || x > range[1] * (1 + kRangeRounding))) {
    routing.warn("extrapolated-regression", "regression",
                 fmt::format("{} is {:.4g}, outside the {:.4g} to {:.4g} that the laws were fitted to",
                             predictor_formula(*predictor), x, range[0], range[1]));
  }
  return x;
}

}  // namespace

void check_regression(const Section& routing) {
  if (!routing.has("regression") || routing.method().empty()) return;
  if (!has_laws(routing)) {
    const bool swept = routing.given("method")->place.source == Source::sweep;
    if (!routing.word("regression") || routing.method() == "wackermann" || swept) return;
    routing.problem("regression",
                    fmt::format("\"ignar-1993\" belongs to method wackermann, but the method is {}; remove "
                                "it, or give the table that `spate regress` prints",
                                routing.method()));
    return;
  }
  const Section laws = routing.section("regression");
  (void)laws.word("predictor");
  read_fitted_range(laws);
  for (const Key& key : keys_of("routing.regression")) {
    if (key.kind != KeyKind::table || !laws.has(key.name)) continue;
    const Section law = laws.section(key.name);
    (void)law.number("a");
    (void)law.number("b");
  }
}

std::optional<Distribution> read_or_regress(const Section& routing, std::string_view name, const Terrain& terrain) {
  if (routing.has(name) || !has_laws(routing)) return read_parameter(routing, name);
  const Section laws = routing.section("regression");
  if (!laws.has(name)) return laws.misspelt(name) ? std::nullopt : read_parameter(routing, name);
  const Section law = laws.section(name);
  const auto a = law.number("a");
  const auto b = law.number("b");
  const auto x = read_x(routing, laws, terrain);
  if (!a || !b || !x) return std::nullopt;
  const double value = *a * std::pow(*x, *b);
  const Key& key = routing.key(name);
  if (value >= key.range.min && value <= key.range.max) return value;
  laws.problem(name, fmt::format("the law gives {:.4g} at x = {:.4g}; expected a value{}, so check the catchment, or "
                                 "give routing.{}",
                                 value, *x, span_of(key), name));
  return std::nullopt;
}

}  // namespace spate::case_file
