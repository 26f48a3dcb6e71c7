// [continuous], and what it asks of the case's other tables.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "case/readers.hh"
#include "case/wording.hh"
#include "spate/kernels/recorded_storms.hh"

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

void check_weather(const Section& section, const WeatherFile& file) {
  constexpr double kRounding = 1e-3, kMostFilledShare = 0.05;
  const double hours = step_h(*file.weather);
  const double calibrated_h = section.has("step_h") ? section.number("step_h").value_or(hours) : hours;
  if (std::abs(calibrated_h / hours - 1) > kRounding) {
    section.problem(fault::kConflict, "file",
                    fmt::format("has steps of {:g} h, but continuous.step_h is {:g}, and a model holds only at the "
                                "step of its calibration; give weather at that step, or analyse a record at this one",
                                hours, calibrated_h));
  }
  if (file.filled_temperature_share > kMostFilledShare) {
    section.warn("filled-temperature", "temperature",
                 fmt::format("is missing in {:.0f}% of the steps with rain data, which take the mean of their month. A "
                             "mean month has no sudden thaw, so floods of snowmelt may be too low",
                             100 * file.filled_temperature_share));
  }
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
  if (weather == nullptr) return *hours;
  const double whole_h = step_h(*weather) * static_cast<double>(steps_in(*weather, *hours));
  if (std::abs(whole_h / *hours - 1) > 1e-3) {
    storm.warn("rounded-duration", "duration_h",
               fmt::format("{:g} h is taken as {:g} h, a whole number of the record's steps", *hours, whole_h));
  }
  return whole_h;
}

}  // namespace

void read_continuous(const Section& root, const Section& storm, Files& files, Scenario& scenario) {
  refuse_replaced(root, {"loss", "routing", "baseflow"}, "whose soil model takes its place");
  refuse_replaced(root, {"acceptance"}, "which draws several storms a year");
  refuse_replaced(storm, {"pattern", "pulses", "gauge_factors"}, "whose storms are those of its record");
  const Section simulation = root.section("simulation");
  if (!simulation.method().empty() && scenario.simulation.series != Series::partial) {
    simulation.problem(fault::kConflict, "series",
                       fmt::format(R"(is {}, but [continuous] draws several storms a year; give series = "partial" )"
                                   "and events_per_year = 12",
                                   simulation.method()));
  }
  if (scenario.simulation.series == Series::partial && scenario.simulation.events_per_year < kStormsKeptPerYear &&
      simulation.has("events_per_year")) {
    simulation.warn(
        "few-storms", "events_per_year",
        fmt::format("is below {}, which leaves out the lesser storms that flood wet ground; the floods may be too low",
                    kStormsKeptPerYear));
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
  if (file != nullptr) {
    catchment.weather = file->weather;
    check_weather(section, *file);
  }
  catchment.model = read_soil_model(section);
  catchment.peak_factor = section.number("peak_factor").value_or(1);
  catchment.event_factor = section.number("event_factor").value_or(1);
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
