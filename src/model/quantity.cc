#include "spate/model/quantity.hh"

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>

#include "spate/core/expect.hh"

namespace spate {
namespace {

using Variables = std::vector<Variable>;
using schema::each_parameter;

/// The quantities that are no declared parameter: the bare random numbers, and what an event derives.
constexpr auto kUndeclared = std::to_array<std::pair<Quantity, QuantityInfo>>({
    {Quantity::weight, {"weight", "1", "sampling weight of the event"}},
    {Quantity::rain_ari_years, {"rain_ari_years", "year", "average recurrence interval of the rain"}},
    {Quantity::warming_factor, {"warming_factor", "1", "factor on the rain depth for warming"}},
    {Quantity::depth_mm, {"depth_mm", "mm", "rain depth after all factors"}},
    {Quantity::alpha_z, {"alpha_z", "1", "normal score behind alpha"}},
    {Quantity::beta_z, {"beta_z", "1", "normal score behind beta"}},
    {Quantity::pattern_pick, {"pattern_pick", "1", "uniform number that picks the pattern"}},
    {Quantity::pattern_row, {"pattern_row", "1", "place of the pattern in its file, from 1"}},
    {Quantity::retention_z, {"retention_z", "1", "normal score behind the retention"}},
    {Quantity::retention_mm, {"retention_mm", "mm", "potential retention"}},
    {Quantity::initial_loss_mm, {"initial_loss_mm", "mm", "rain that falls before any excess"}},
    {Quantity::excess_mm, {"excess_mm", "mm", "excess rain"}},
    {Quantity::peak, {"peak", "m3 s-1", "peak flow with baseflow"}},
    {Quantity::state_pick, {"state_pick", "1", "uniform number that picks the state"}},
    {Quantity::pattern_storm, {"pattern_storm", "1", "rank of the recorded storm that is the pattern"}},
    {Quantity::state_storm, {"state_storm", "1", "rank of the recorded storm whose state is met"}},
    {Quantity::snow_mm, {"snow_mm", "mm", "water in the snow before the storm"}},
    {Quantity::soil_mm, {"soil_mm", "mm", "water in the soil before the storm"}},
    {Quantity::routing_store_mm, {"routing_store_mm", "mm", "water in the routing store before the storm"}},
});

std::array<QuantityInfo, kQuantityCount> describe_quantities() {
  std::array<QuantityInfo, kQuantityCount> all;
  const auto of = [&](Quantity quantity) -> QuantityInfo& { return all.at(static_cast<std::size_t>(quantity)); };
  for (const auto& [quantity, about] : kUndeclared) of(quantity) = about;

  const auto describe = [&](const schema::Parameter& parameter) {
    const auto& [input, draw] = parameter;
    of(draw.quantity) = {draw.name.empty() ? input.key : draw.name, input.unit, draw.long_name};
  };
  const auto describe_method = [&](const auto& part) {
    each_parameter(part, [&](const schema::Parameter& parameter, const Distribution&) { describe(parameter); });
  };
  std::ranges::for_each(std::array{schema::kStormDuration, schema::kStormPulses, schema::kStormDepthFactor,
                                   schema::kStormArealFactor, schema::kStormWarming, schema::kStormWarmingRate},
                        describe);
  schema::each_method<Depth>(describe_method);
  schema::each_method<Pattern>(describe_method);
  schema::each_method<Loss>(describe_method);
  schema::each_method<Routing>(describe_method);
  describe_method(Baseflow{});

  static std::array<std::string, kMostGauges> gauge_names;
  for (std::size_t gauge = 0; gauge < kMostGauges; ++gauge) {
    gauge_names.at(gauge) = "gauge_factor_" + std::to_string(gauge + 1);
    of(gauge_factor(gauge)) = {gauge_names.at(gauge), "1", "factor on the depth at a gauge"};
  }
  return all;
}

Variable variable_of(const schema::Parameter& parameter, const Distribution& distribution) {
  return {parameter.draw.quantity, parameter.draw.role, distribution};
}

template <class Part>
Variables declared_variables(const Part& part) {
  Variables all;
  each_parameter(part, [&](const schema::Parameter& parameter, const Distribution& distribution) {
    all.push_back(variable_of(parameter, distribution));
  });
  return all;
}

/// The bare random numbers that a pattern draws beside its parameters.
Variables scores_of(const Pattern& pattern) {
  if (std::holds_alternative<JointBetaPattern>(pattern)) {
    return {{Quantity::alpha_z, schema::kPattern2, Normal{}}, {Quantity::beta_z, schema::kPattern1, Normal{}}};
  }
  if (!std::holds_alternative<LibraryPattern>(pattern)) return {};
  return {{Quantity::pattern_pick, schema::kPattern1, Uniform{{0, 1}}}};
}

/// The 32-bit FNV-1a hash of an element's name and then a role.
unsigned named_coordinate(std::string_view element, unsigned role) {
  constexpr std::uint32_t kOffsetBasis = 0x811C9DC5;
  constexpr std::uint32_t kPrime = 0x01000193;
  std::uint32_t hash = kOffsetBasis;
  for (const char letter : element) hash = (hash ^ static_cast<unsigned char>(letter)) * kPrime;
  return ((hash ^ role) * kPrime) | kFirstNamedCoordinate;
}

Variables moved_to(const ElementId& element, Variables all) {
  SPATE_EXPECT(element.name.empty() == (element.index == 0));
  if (element.name.empty()) return all;
  for (Variable& variable : all) {
    variable.quantity = element_quantity(element, variable.quantity);
    variable.coordinate = named_coordinate(element.name, variable.coordinate);
  }
  return all;
}

/// What a user reads in place of a bare random number.
Quantity readable(Quantity drawn, const Scenario& scenario) {
  using enum Quantity;
  switch (drawn) {
    case alpha_z:
      return alpha;
    case beta_z:
      return beta;
    case pattern_pick:
      return scenario.continuous ? pattern_storm : pattern_row;
    case state_pick:
      return state_storm;
    case retention_z:
      return retention_mm;
    default:
      return drawn;
  }
}

}  // namespace

const QuantityInfo& info(Quantity quantity) {
  static const auto kAll = describe_quantities();
  return kAll.at(static_cast<std::size_t>(quantity) % kQuantityCount);
}

std::vector<Variable> element_variables(const ElementId& element, const Loss& loss) {
  Variables all = declared_variables(loss);
  if (const auto* curve_number = std::get_if<CurveNumberLoss>(&loss)) {
    const bool steady = curve_number->retention_log_sd == Distribution(0.0);
    all.push_back({Quantity::retention_z, schema::kLoss1, steady ? Distribution(0.0) : Normal{}});
  }
  return moved_to(element, std::move(all));
}

std::vector<Variable> element_variables(const ElementId& element, const Routing& routing) {
  return moved_to(element, declared_variables(routing));
}

std::vector<Variable> element_variables(const ElementId& element, const Baseflow& baseflow) {
  return moved_to(element, declared_variables(baseflow));
}

std::vector<Variable> variables(const Scenario& scenario) {
  const Storm& storm = scenario.storm;
  Variables all{variable_of(schema::kStormDuration, storm.duration_h),
                variable_of(schema::kStormDepthFactor, storm.depth_factor)};
  const auto add = [&](const Variables& more) { all.insert(all.end(), more.begin(), more.end()); };
  if (scenario.continuous) {
    add({{Quantity::pattern_pick, schema::kPattern1, Uniform{{0, 1}}},
         {Quantity::state_pick, schema::kLoss1, Uniform{{0, 1}}}});
  } else {
    add(element_variables({}, scenario.baseflow));
    add(declared_variables(storm.depth));
    add(scores_of(storm.pattern));
    add(declared_variables(storm.pattern));
    add(element_variables({}, scenario.loss));
    add(element_variables({}, scenario.routing));
  }
  all.push_back(variable_of(schema::kStormWarming, storm.warming_c));
  if (storm.percent_per_degree) all.push_back(variable_of(schema::kStormWarmingRate, *storm.percent_per_degree));
  if (const auto* factor = std::get_if<Distribution>(&storm.areal_reduction)) {
    all.push_back(variable_of(schema::kStormArealFactor, *factor));
  }
  if (storm.pulses) all.push_back(variable_of(schema::kStormPulses, *storm.pulses));
  for (unsigned gauge = 0; gauge < storm.gauge_factors.size(); ++gauge) {
    all.push_back({gauge_factor(gauge), schema::kFirstGauge + gauge, storm.gauge_factors[gauge]});
  }
  return all;
}

std::vector<Quantity> parameter_quantities(const Scenario& scenario) {
  std::vector<Quantity> all;
  for (const Variable& variable : variables(scenario)) all.push_back(readable(variable.quantity, scenario));
  return all;
}

std::vector<Quantity> reported_quantities(const Scenario& scenario) {
  using enum Quantity;
  std::vector<Quantity> all{weight, rain_ari_years, duration_h, depth_mm, excess_mm, peak};
  if (scenario.continuous) {
    all.insert(all.end(), {baseflow_m3s, soil_mm, routing_store_mm});
    if (!scenario.continuous->weather->temperature_c.empty()) all.push_back(snow_mm);
  } else {
    all.push_back(initial_loss_mm);
  }
  for (const Variable& variable : variables(scenario)) {
    if (!std::holds_alternative<double>(variable.distribution)) all.push_back(readable(variable.quantity, scenario));
  }
  if (!std::holds_alternative<Distribution>(scenario.storm.areal_reduction)) all.push_back(areal_factor);
  if (scenario.storm.warming_c != Distribution(0.0)) all.push_back(warming_factor);
  std::ranges::sort(all);
  all.erase(std::unique(all.begin(), all.end()), all.end());
  return all;
}

}  // namespace spate
