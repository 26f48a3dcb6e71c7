// [catchment], [storm], [loss] and [baseflow], and the scenario that they make.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "case/data_hub.hh"
#include "case/readers.hh"

namespace spate::case_file {
namespace {

Catchment read_catchment(const Section& section) {
  const auto if_given = [&](std::string_view name) { return section.has(name) ? section.number(name) : std::nullopt; };
  return {.area_km2 = section.number("area_km2").value_or(1),
          .channel_length_km = if_given("channel_length_km"),
          .slope = if_given("slope")};
}

/// From the routing's time of concentration, or from Kirpich's for a routing that has none.
std::optional<Distribution> read_effective_duration(const Section& storm, const Section& routing,
                                                    const Terrain& terrain) {
  if (routing.method().empty()) return std::nullopt;
  const std::optional<Distribution> concentration_h =
      applies(routing.key("concentration_h"), routing.method())
          ? read_concentration(routing, terrain)
          : std::optional<Distribution>(read_kirpich(storm, "duration_h", terrain));
  if (!concentration_h) return std::nullopt;
  const auto* fixed = std::get_if<double>(&*concentration_h);
  if (fixed == nullptr) {
    storm.problem(fault::kConflict, "duration_h",
                  R"("effective" needs a fixed routing.concentration_h, but that is a distribution; )"
                  "fix it, or give the duration as a number or a distribution");
    return std::nullopt;
  }
  const Distribution effective = effective_duration_h(*fixed);
  const double longest = support(effective).max;
  const double most = storm.key("duration_h").range.max;
  if (longest <= most) return effective;
  storm.problem("duration_h",
                fmt::format("the effective durations reach {:g} h; expected at most {:g} h", longest, most));
  return std::nullopt;
}

std::optional<Distribution> read_pulses(const Section& storm) {
  const Node* node = storm.given("pulses");
  if (node == nullptr) return std::nullopt;
  if (!is<Table>(*node)) return static_cast<double>(storm.whole("pulses").value_or(1));
  const Section table = storm.section("pulses");
  if (table.method().empty()) return std::nullopt;
  if (table.method() != "choice") {
    storm.problem("pulses",
                  fmt::format("found a {} distribution; pulses are whole, so give a number or a choice, such as "
                              R"({{ distribution = "choice", values = [5, 6, 7] }})",
                              table.method()));
    return std::nullopt;
  }
  std::optional<Distribution> pulses = read_parameter(storm, "pulses");
  if (!pulses) return std::nullopt;
  const std::vector<double>& values = std::get<Choice>(*pulses).values;
  const auto broken = std::ranges::find_if(values, [](double value) { return value != std::floor(value); });
  if (broken != values.end())
    storm.problem("pulses", fmt::format("found the value {}; expected whole numbers", *broken));
  return pulses;
}

Storm read_storm(const Section& root, const Section& routing, const Terrain& terrain, Files& files) {
  const Section storm = root.section("storm");
  const std::optional<Distribution> duration_h = is_derived(storm, "duration_h")
                                                     ? read_effective_duration(storm, routing, terrain)
                                                     : read_parameter(storm, "duration_h");
  const Section depth = storm.section("depth");
  return {.duration_h = duration_h.value_or(1.0),
          .depth = read_depth(depth, storm, duration_h, files),
          .depth_factor = parameter(depth, "factor"),
          .pattern = read_pattern(storm.section("pattern"), root, terrain.catchment.area_km2, duration_h, files),
          .pulses = read_pulses(storm),
          .gauge_factors = read_gauge_factors(storm, routing)};
}

Baseflow read_baseflow(const Section& section) {
  Baseflow baseflow;
  schema::each_parameter(baseflow, [&](const schema::Parameter& declared, Distribution& value) {
    value = parameter(section, declared.input.key);
  });
  return baseflow;
}

}  // namespace

Loss read_loss(const Section& loss, DataHub& hub) {
  Loss chosen = schema::method_named<Loss>(loss.method());
  if (loss.method().empty()) return chosen;
  const bool from_hub = std::holds_alternative<InitialContinuingLoss>(chosen);
  schema::each_parameter(chosen, [&](const schema::Parameter& declared, Distribution& value) {
    const std::string_view key = declared.input.key;
    if (declared.input.fallback && !loss.has(key)) {
      value = *declared.input.fallback;  // the method's own, where methods share a key
    } else {
      value = from_hub ? hub.loss(loss, key) : parameter(loss, key);
    }
  });
  const auto read_flags = [&]<class Part>(Part& part) {
    schema::each_flag<Part>([&](const auto& flag) { part.*flag.value = loss.flag(flag.key).value_or(false); });
  };
  std::visit(read_flags, chosen);
  return chosen;
}

Scenario read_scenario(const Section& root, std::size_t scenarios, Files& files, std::vector<SuppliedValue>* supplied) {
  const Section catchment = root.section("catchment");
  const Terrain terrain{catchment, read_catchment(catchment)};
  DataHub hub(root, files);
  Scenario scenario{.simulation = read_simulation(root.section("simulation"), scenarios),
                    .catchment = terrain.catchment};
  if (root.has("continuous")) {
    read_continuous(root, root.section("storm"), files, scenario);
  } else {
    const Section routing = root.section("routing");
    scenario.storm = read_storm(root, routing, terrain, files);
    scenario.loss = read_loss(root.section("loss"), hub);
    scenario.routing = read_routing(routing, terrain);
    scenario.baseflow = read_baseflow(root.section("baseflow"));
  }
  read_adjustments(root.section("storm").section("depth"), hub, scenario);
  if (supplied != nullptr) {
    *supplied = hub.supplied();
    std::ranges::stable_sort(*supplied, {}, [](const SuppliedValue& each) { return !is_within(each.key, "storm"); });
  }
  return scenario;
}

}  // namespace spate::case_file
