// [continuous], and what it asks of the case's other tables.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "case/readers.hh"
#include "case/wording.hh"

namespace spate::case_file {
namespace {

void refuse_replaced(const Section& section, std::initializer_list<std::string_view> names, std::string_view why) {
  for (const std::string_view name : names) {
    if (section.has(name))
      section.problem(fault::kConflict, name, fmt::format("does not go with [continuous], {}; leave it out", why));
  }
}

SoilModel read_soil_model(const Section& section) {
  SoilModel model;
  for (const auto& [value, input, of_snow, of_climate] : schema::kSoilParameters) {
    model.*value = section.number(input.key).value_or(model.*value);
    if (of_snow && !section.has("temperature") && model.*value != input.fallback) {
      section.warn("unused-key", input.key,
                   "has no effect, as there is no snow without continuous.temperature. To dry the ground in a warmer "
                   "climate, raise continuous.evaporation_factor");
    }
  }
  return model;
}

/// A whole number of the weather's steps, the nearest to what is given.
double read_fixed_duration(const Section& storm, const Weather* weather) {
  constexpr double kLongestH = 60 * 24;  // several such storms must fit in a year
  const Node* node = storm.value("duration_h");
  if (node == nullptr) return 1;
  const std::optional<double> hours = number_of(*node);
  if (!hours || !(*hours > 0 && *hours <= kLongestH)) {
    storm.problem("duration_h", fmt::format("{}; with [continuous], expected one number above 0 and up to {} h, as the "
                                            "recorded storms bring their own lengths",
                                            found(*node), kLongestH));
    return 1;
  }
  return weather == nullptr ? *hours : step_h(*weather) * static_cast<double>(steps_in(*weather, *hours));
}

}  // namespace

void read_continuous(const Section& root, const Section& storm, Files& files, Scenario& scenario) {
  refuse_replaced(root, {"loss", "routing", "baseflow"}, "whose soil model takes its place");
  refuse_replaced(storm, {"pattern", "pulses", "gauge_factors"}, "whose storms are those of its record");
  const Section simulation = root.section("simulation");
  if (!simulation.method().empty() && scenario.simulation.series != Series::partial) {
    simulation.problem(fault::kConflict, "series",
                       fmt::format(R"(is {}, but [continuous] draws several storms a year; give series = "partial" )"
                                   "and events_per_year = 12",
                                   simulation.method()));
  }
  const Section depth = storm.section("depth");
  if (!depth.method().empty() && depth.method() != "record") {
    depth.problem(fault::kConflict, "method",
                  fmt::format(R"(is {}, but [continuous] takes its depths from its record; give method = "record")",
                              depth.method()));
  }

  const Section section = root.section("continuous");
  const WeatherFile* file = files.weather(section, scenario.catchment.area_km2);
  ContinuousCatchment& catchment = scenario.continuous.emplace();
  if (file != nullptr) catchment.weather = file->weather;
  catchment.model = read_soil_model(section);
  catchment.peak_factor = section.number("peak_factor").value_or(1);
  if (section.has("instantaneous_factor")) catchment.instantaneous_factor = section.number("instantaneous_factor");
  catchment.tail_shape = depth.number("tail_shape").value_or(kUsualTailShape);
  scenario.storm.duration_h = read_fixed_duration(storm, catchment.weather.get());
  scenario.storm.depth_factor = parameter(depth, "factor");
}

void warn_of_observed_means(const Section& root, const Case& input, const Scenario& scenario) {
  constexpr double kRounding = 1e-4;
  if (!input.observed || !input.continuous || input.continuous->gauged_m3s.empty()) return;
  if (scenario.continuous.value().instantaneous_factor.value_or(1) == 1) return;
  // The few highest floods may be in years that were left out.
  const double highest_m3s = std::ranges::max(input.observed->peak_m3s);
  const auto is_that_flood = [&](const PlottedFlood& flood) {
    return std::abs(flood.peak_m3s / scenario.continuous->instantaneous_factor.value_or(1) / highest_m3s - 1) <
           kRounding;
  };
  if (std::ranges::none_of(input.continuous->gauged_floods, is_that_flood)) return;
  root.warn(
      "observed-means", "observed",
      "holds the record's highest mean flows, but continuous.instantaneous_factor makes the simulated floods peaks, "
      "so they will look too high beside it; name a file of instantaneous peaks, or leave [observed] out");
}

std::optional<ContinuousCheck> read_continuous_check(const Section& root, const Scenario& scenario, Files& files) {
  if (!scenario.continuous) return std::nullopt;
  const Section section = root.section("continuous");
  const WeatherFile* file = files.weather(section, scenario.catchment.area_km2);
  YearRule rule;
  if (section.has("year_start_month")) rule.start_month = section.whole("year_start_month");
  if (section.report().has_problems()) return std::nullopt;
  return check_continuous(scenario, file->record, split_years(file->record, rule));
}

}  // namespace spate::case_file
