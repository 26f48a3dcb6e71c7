#include "spate/model/scenario.hh"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "spate/model/quantity.hh"
#include "support/catch.hh"

using namespace spate;
using Catch::Matchers::WithinAbs;
using Catch::Matchers::WithinRel;

namespace {

std::vector<Scenario> every_combination() {
  std::vector<Scenario> all;
  for (const Depth& depth : std::vector<Depth>{TableDepth{}, ReductionDepth{}, FormulaDepth{}}) {
    for (const Pattern& pattern :
         std::vector<Pattern>{CurvePattern{}, BetaPattern{}, JointBetaPattern{}, LibraryPattern{}}) {
      for (const Loss& loss : std::vector<Loss>{CurveNumberLoss{}, InitialContinuingLoss{}}) {
        for (const Routing& routing : std::vector<Routing>{WackermannRouting{}, NonlinearStorageRouting{}}) {
          all.push_back({.storm = {.depth = depth, .pattern = pattern}, .loss = loss, .routing = routing});
        }
      }
    }
  }
  return all;
}

bool is_reported(const Scenario& scenario, Quantity quantity) {
  return std::ranges::count(reported_quantities(scenario), quantity) == 1;
}

}  // namespace

TEST_CASE("the regression of Ignar and Bogardi gives their parameters for the Wisla") {
  const WackermannRouting routing = wackermann_ignar_1993(12.8, 0.058);
  CHECK_THAT(std::get<double>(routing.split), WithinAbs(0.008, 5e-4));
  CHECK_THAT(std::get<double>(routing.k1_h), WithinAbs(2.407, 5e-4));
  CHECK_THAT(std::get<double>(routing.k2_h), WithinAbs(4.021, 5e-4));
}

TEST_CASE("the events of a partial series arrive as a Poisson process") {
  CHECK(event_probability({.series = Series::annual}, 0.01) == 0.01);
  const Simulation partial{.series = Series::partial, .events_per_year = 5};
  for (const double aep : {1e-9, 0.01, 0.9}) {
    CHECK_THAT(-std::expm1(-5 * event_probability(partial, aep)), WithinRel(aep, 1e-14));
  }
  CHECK(event_probability(partial, 0.999) > 1);
}

TEST_CASE("rain is extrapolated past the last column of a table") {
  CHECK(rarest_tabulated_ari(TableDepth{.ari_years = {1, 10, 100}}) == 100);
  CHECK(rarest_tabulated_ari(ReductionDepth{.ari_years = {2, 500}}) == 500);
  CHECK(rarest_tabulated_ari(FormulaDepth{}) == kInfinity);
}

TEST_CASE("each variable has a coordinate of its own and keeps it in every scenario") {
  std::map<Quantity, unsigned> first_seen;
  for (const Scenario& scenario : every_combination()) {
    std::set<unsigned> taken{kRarityCoordinate};
    for (const Variable& variable : variables(scenario)) {
      CAPTURE(info(variable.quantity).name);
      CHECK(taken.insert(variable.coordinate).second);
      CHECK(first_seen.emplace(variable.quantity, variable.coordinate).first->second == variable.coordinate);
    }
  }
}

TEST_CASE("quantities have distinct names") {
  std::set<std::string_view> names;
  for (std::size_t i = 0; i < kQuantityCount; ++i) CHECK(names.insert(info(static_cast<Quantity>(i)).name).second);
}

TEST_CASE("released quantities keep their numbers, and every quantity is described") {
  CHECK(static_cast<int>(Quantity::curve_number) == 21);
  CHECK(static_cast<int>(Quantity::peak) == 40);
  CHECK(static_cast<int>(gauge_factor(31)) == 72);
  for (std::size_t i = 0; i < kQuantityCount; ++i) CHECK_FALSE(info(static_cast<Quantity>(i)).long_name.empty());
}

TEST_CASE("a method is found by its word, and starts at its declared defaults") {
  const auto check = []<class Variant>(const Variant&) {
    schema::each_method<Variant>([]<class Part>(const Part& part) {
      CHECK(std::holds_alternative<Part>(schema::method_named<Variant>(schema::Method<Part>::kWord)));
      CHECK_FALSE(schema::Method<Part>::kWord.empty());
      schema::each_parameter(part, [](const schema::Parameter& parameter, const Distribution& value) {
        if (parameter.input.fallback) CHECK(value == Distribution(*parameter.input.fallback));
      });
    });
  };
  check(Loss());
  check(Routing());
}

TEST_CASE("an element has columns by its index, and coordinates by its name alone") {
  std::set<Quantity> columns;
  std::set<unsigned> coordinates;
  const auto take = [&](const std::vector<Variable>& all) {
    for (const auto& [quantity, coordinate, distribution] : all) {
      CHECK(columns.insert(quantity).second);
      CHECK(coordinates.insert(coordinate).second);
    }
  };
  take(variables(Scenario()));
  for (std::size_t index = 1; index <= 200; ++index) {
    const std::string name = "subcatchment.s" + std::to_string(index);
    take(element_variables({name, index}, Loss()));
    take(element_variables({name, index}, Routing()));
    take(element_variables({name, index}, Baseflow()));
  }
  const Variable rate = element_variables({"upper", 7}, Loss(PhiIndexLoss{})).at(0);
  CHECK(rate.coordinate == 0xE10B4C32U);  // stored events depend on it
  CHECK(info(rate.quantity).name == "rate_mm_h");
}

TEST_CASE("a parameter is reported for each event only if it varies") {
  Scenario scenario;
  CHECK(is_reported(scenario, Quantity::peak));
  CHECK_FALSE(is_reported(scenario, Quantity::curve_number));
  CHECK_FALSE(is_reported(scenario, Quantity::retention_mm));
  scenario.loss = CurveNumberLoss{.curve_number = Uniform{{70, 90}}, .retention_log_sd = 0.6};
  CHECK(is_reported(scenario, Quantity::curve_number));
  CHECK(is_reported(scenario, Quantity::retention_mm));
  CHECK_FALSE(is_reported(scenario, Quantity::retention_z));
}
