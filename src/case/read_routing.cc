// [routing]
#include <fmt/format.h>

#include "case/readers.hh"
#include "case/wording.hh"
#include "spate/model/predictor.hh"

namespace spate::case_file {
namespace {

/// Within the ranges of length and slope, the regression's results are within those of the routing's keys.
WackermannRouting regress(const Section& routing, const Terrain& terrain) {
  if (!has_terrain(terrain, predictor_keys(kLengthSlope), routing, "regression", "split, k1_h and k2_h")) return {};
  return wackermann_ignar_1993(terrain.catchment.channel_length_km.value_or(1), terrain.catchment.slope.value_or(1));
}

WackermannRouting read_wackermann(const Section& routing, const Terrain& terrain) {
  const bool all_given = routing.has("split") && routing.has("k1_h") && routing.has("k2_h");
  WackermannRouting values;
  if (is_derived(routing, "regression") && !all_given) values = regress(routing, terrain);
  const bool by_laws = routing.has("regression") && is<Table>(*routing.given("regression"));
  const bool regressed = routing.has("regression") || routing.misspelt("regression");
  if (!regressed && !routing.has("split") && !routing.has("k1_h") && !routing.has("k2_h")) {
    routing.problem(fault::kMissing, "regression",
                    R"(missing; give regression = "ignar-1993", or split, k1_h and k2_h)");
    return values;
  }
  schema::each_parameter(values, [&](const schema::Parameter& declared, Distribution& value) {
    const std::string_view name = declared.input.key;
    if (routing.has(name) || by_laws || !regressed) value = read_or_regress(routing, name, terrain).value_or(value);
  });
  return values;
}

void read_travel_times(const Section& routing, ClarkRouting& clark) {
  if (routing.has("time_area")) {
    CurvePattern curve = read_curve(routing.section("time_area"), "area");
    clark.time = std::move(curve.time);
    clark.area = std::move(curve.cumulative);
  }
  read_zones(routing, clark);
}

}  // namespace

bool has_terrain(const Terrain& terrain, const std::vector<std::string_view>& keys, const Section& asker,
                 std::string_view name, std::string_view instead) {
  bool sound = true;
  for (const std::string_view needed : keys) {
    sound &= terrain.section.has(needed) && terrain.section.number(needed);
    if (terrain.section.has(needed) || terrain.section.misspelt(needed)) continue;
    asker.problem(fault::kMissing, name,
                  fmt::format("needs catchment.{}, which is missing; give {}, or {}", needed,
                              terrain.section.key(needed).help, instead));
  }
  return sound;
}

std::optional<double> read_kirpich(const Section& asker, std::string_view name, const Terrain& terrain) {
  if (!has_terrain(terrain, predictor_keys(kLengthSlope), asker, name, "a number of hours here")) return std::nullopt;
  const double hours = kirpich_h(terrain.catchment.channel_length_km.value_or(1), terrain.catchment.slope.value_or(1));
  const Key& key = *find_path("routing.concentration_h");
  if (hours >= key.range.min && hours <= key.range.max) return hours;
  asker.problem(name, fmt::format("Kirpich's time of concentration is {:.4g} h; expected one{} h, so check "
                                  "catchment.channel_length_km and catchment.slope",
                                  hours, span_of(key)));
  return std::nullopt;
}

std::optional<Distribution> read_concentration(const Section& routing, const Terrain& terrain) {
  if (is_derived(routing, "concentration_h")) return read_kirpich(routing, "concentration_h", terrain);
  return read_or_regress(routing, "concentration_h", terrain);
}

Routing read_routing(const Section& routing, const Terrain& terrain) {
  check_regression(routing);
  Routing chosen = schema::method_named<Routing>(routing.method());
  if (routing.method().empty()) return chosen;
  if (std::holds_alternative<WackermannRouting>(chosen)) return read_wackermann(routing, terrain);
  if (auto* scs = std::get_if<ScsRouting>(&chosen)) {
    scs->shape = routing.word("shape") == "curvilinear" ? ScsShape::curvilinear : ScsShape::triangular;
  }
  schema::each_parameter(chosen, [&](const schema::Parameter& declared, Distribution& value) {
    const bool concentration = declared.draw.quantity == Quantity::concentration_h;
    value =
        (concentration ? read_concentration(routing, terrain) : read_or_regress(routing, declared.input.key, terrain))
            .value_or(value);
  });
  if (auto* clark = std::get_if<ClarkRouting>(&chosen)) read_travel_times(routing, *clark);
  return chosen;
}

}  // namespace spate::case_file
