// The keys of [storm.depth] for warming and areal reduction.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "case/data_hub.hh"
#include "case/readers.hh"
#include "case/wording.hh"

namespace spate::case_file {
namespace {

// The range of the equations of ARR 2019.
constexpr double kShortStormH = 12;
constexpr double kLongestStormH = 168;
constexpr double kShortStormAreaKm2 = 1000;
constexpr double kLargestAreaKm2 = 30'000;
constexpr double kRarestAep = 0.0005;

bool is_areal_table(const Node& node) {
  return child(node, "distribution") == nullptr &&
         (child(node, "duration_h") != nullptr || child(node, "factor") != nullptr);
}

ArealReduction read_areal_table(const Section& depth, const Node& node) {
  if (child(node, "duration_h") == nullptr || child(node, "factor") == nullptr) {
    depth.problem(fault::kMissing, "areal_reduction",
                  "a table needs both lists, as in { duration_h = [1, 24], factor = [0.8, 0.95] }");
    return {};
  }
  // The declared keys inside a parameter are those of a distribution, so these two stand apart.
  constexpr std::string_view kPath = "storm.depth.areal_reduction";
  const std::array<Key, 2> keys{
      {{kPath, "duration_h", "", KeyKind::numbers, "h", depth.key("duration_h").range, "", "the listed durations"},
       {kPath, "factor", "", KeyKind::numbers, "1", depth.key("areal_reduction").range, "",
        "the catchment's rain over the rain at a point"}}};
  const SweptMethods none;
  const Section table(&node, std::string(kPath), keys, none, depth.report());
  const auto duration_h = read_rising(table, "duration_h");
  const auto factor = table.numbers("factor");
  if (!duration_h || !factor) return {};
  if (!factor->empty() && factor->size() == duration_h->size()) return ArealTable{*duration_h, *factor};
  table.problem("factor", fmt::format("found {} values for {} durations; expected one or more, and as many of each",
                                      factor->size(), duration_h->size()));
  return {};
}

std::optional<Arr2019Reduction> read_region(const Section& depth) {
  const auto name = depth.text("areal_region");
  if (!name) return std::nullopt;
  if (const auto region = arr_2019_region(*name)) return region;
  std::vector<std::string_view> names;
  for (const Arr2019Region& region : arr_2019_regions()) names.push_back(region.name);
  depth.problem(fault::kUnknown, "areal_region",
                fmt::format("found \"{}\"; expected {}", excerpt(*name), either(names)));
  return std::nullopt;
}

void check_arr_range(const Section& depth, const Scenario& scenario) {
  const double area_km2 = scenario.catchment.area_km2;
  const Bounds hours = support(scenario.storm.duration_h);
  const auto refuse = [&](const std::string& range) {
    depth.problem(fault::kConflict, "areal_reduction",
                  fmt::format(R"("arr-2019" holds {}; stay within that, or give a number or a table)", range));
  };
  if (area_km2 > kLargestAreaKm2) {
    refuse(fmt::format("up to {} km², but the area is {} km²", kLargestAreaKm2, area_km2));
  } else if (area_km2 > kShortStormAreaKm2 && hours.min < kShortStormH) {
    refuse(fmt::format("above {} km² only for storms of {} h or more, but the area is {} km² and a storm may last {} h",
                       kShortStormAreaKm2, kShortStormH, area_km2, hours.min));
  }
  if (hours.max > kLongestStormH) {
    refuse(fmt::format("for storms of up to {} h, but storm.duration_h {}", kLongestStormH,
                       hours.max < kInfinity ? fmt::format("reaches {} h", hours.max) : "has no max"));
  }
  if (std::ranges::any_of(scenario.simulation.aep, [](double aep) { return aep < kRarestAep; })) {
    depth.warn("areal-reduction-range", "areal_reduction",
               fmt::format(R"("arr-2019" holds down to AEP {}; rarer rain takes the factor of that AEP)", kRarestAep));
  }
}

Arr2019Reduction read_arr_2019(const Section& depth, DataHub& hub, const Scenario& scenario) {
  // After a problem, the area or the duration may be a placeholder.
  if (!depth.report().has_problems()) check_arr_range(depth, scenario);
  if (depth.has("areal_region")) return read_region(depth).value_or(Arr2019Reduction{});
  const bool needed = support(scenario.storm.duration_h).max > kShortStormH;
  if (needed && !hub.named() && !depth.misspelt("areal_region")) {
    depth.problem(fault::kMissing, "areal_reduction",
                  fmt::format(R"("arr-2019" needs a region for storms over {} h; give areal_region, such as )"
                              R"("East Coast North", or a data_hub file)",
                              kShortStormH));
  }
  return hub.reduction(depth, needed).value_or(Arr2019Reduction{});
}

ArealReduction read_areal_reduction(const Section& depth, DataHub& hub, const Scenario& scenario) {
  if (is_derived(depth, "areal_reduction")) return read_arr_2019(depth, hub, scenario);
  const Node* node = depth.given("areal_reduction");
  if (depth.has("areal_region") && read_region(depth) && node == nullptr) {
    depth.warn("unused-key", "areal_region", R"(has no effect without areal_reduction = "arr-2019")");
  }
  if (node != nullptr && is_areal_table(*node)) return read_areal_table(depth, *node);
  return read_parameter(depth, "areal_reduction").value_or(1.0);
}

void warn_of_large_factor(const Section& depth, const Distribution& factor) {
  constexpr double kMostLikelyFactor = 3;  // no climate does this, so it is likelier a percentage
  const double middle = median(factor);
  if (middle <= kMostLikelyFactor) return;
  depth.warn(
      "large-depth-factor", "factor",
      fmt::format("makes every storm {:g} times as deep; for {:g}% more, give {:g}", middle, middle, 1 + middle / 100));
}

}  // namespace

void read_adjustments(const Section& depth, DataHub& hub, Scenario& scenario) {
  Storm& storm = scenario.storm;
  warn_of_large_factor(depth, storm.depth_factor);
  storm.areal_reduction = read_areal_reduction(depth, hub, scenario);
  const bool looked_up = !depth.has("warming_c") && (depth.has("pathway") || depth.has("year"));
  storm.warming_c = looked_up ? Distribution(hub.warming_c(depth).value_or(0)) : parameter(depth, "warming_c");
  if (!depth.has("percent_per_degree")) return;
  storm.percent_per_degree = parameter(depth, "percent_per_degree");
  if (!looked_up && !depth.has("warming_c"))
    depth.warn("unused-key", "percent_per_degree", "has no effect without warming_c");
}

}  // namespace spate::case_file
