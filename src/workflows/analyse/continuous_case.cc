// The case, the files and the summary of the continuous method.
#include <fmt/compile.h>
#include <fmt/format.h>

#include <cmath>
#include <iterator>
#include <utility>

#include "spate/core/text.hh"
#include "spate/model/keys.hh"
#include "workflows/analyse/continuous.hh"
#include "workflows/analyse/methods.hh"

namespace spate::record_analysis {
namespace {

constexpr std::string_view kWeatherFile = "weather.csv";

/// The record as it was used: screened, in one set of units, and with any evaporation that was fitted.
std::string weather_csv(const Record& record) {
  std::vector<const std::vector<double>*> columns{&record.rain_mm.front(), &record.evaporation_mm, &record.flow_m3s};
  std::string text = "time,rain_mm,evaporation_mm,flow_m3s";
  if (!record.temperature_c.empty()) {
    columns.push_back(&record.temperature_c);
    text += ",temperature_c";
  }
  const bool has_seconds = record.step.count() % 60 != 0 || record.first_end.time_since_epoch().count() % 60 != 0;
  for (std::size_t i = 0; i < length(record); ++i) {
    (text += '\n') += time_text(end_of(record, i));
    if (has_seconds) text += fmt::format(":{:02}", (end_of(record, i).time_since_epoch().count() % 60 + 60) % 60);
    for (const std::vector<double>* column : columns) {
      if (const auto value = static_cast<float>((*column)[i]); std::isnan(value)) {
        text += ",NA";
      } else {
        fmt::format_to(std::back_inserter(text), FMT_COMPILE(",{}"), value);
      }
    }
  }
  return text + '\n';
}

std::string day_text(const Weather& weather, std::size_t step) {
  return time_text(start_of(weather, step)).substr(0, 10);
}

std::string fit_comment(const ContinuousFit& fit) {
  std::string text =
      fmt::format("A soil-moisture model, calibrated on {:.1f} years of flow. Its Kling-Gupta efficiency is {:.2f}.",
                  fit.check.gauged_years, fit.check.efficiency.kling_gupta);
  for (const UnseenYears& test : fit.unseen) {
    text += fmt::format("\nCalibrated without {} to {}, it scores {:.2f} there, and its floods are {:+}% off.",
                        day_text(*fit.weather, test.first_step), day_text(*fit.weather, test.last_step),
                        test.efficiency.kling_gupta, std::lround(test.peak_error_percent));
  }
  return text;
}

void write_catchment(const ContinuousFit& fit, Analysis& analysis) {
  const ContinuousCatchment& catchment = fit.scaled.scenario.continuous.value();
  const bool snowy = !fit.weather->temperature_c.empty();
  CaseDocument& document = analysis.folder.document;
  document.comment("continuous", fit_comment(fit))
      .set("continuous.file", kWeatherFile)
      .set("continuous.rain", "rain_mm")
      .set("continuous.evaporation", "evaporation_mm");
  if (snowy) document.set("continuous.temperature", "temperature_c");
  document.set("continuous.flow", "flow_m3s", "only to check the model against")
      .set("continuous.step_h", listed_value(step_h(*fit.weather)), "the model holds only at this step")
      .set("continuous.year_start_month", analysis.input.year_start_month);
  for (const schema::SoilParameter& each : calibrated_parameters(*fit.weather))
    document.set(dotted("continuous", each.input.key), fitted_value(catchment.model.*each.value), each.input.help);
  document.set("continuous.peak_factor", fitted_value(catchment.peak_factor), "takes the model's floods to the gauge's")
      .set("continuous.event_factor", fitted_value(catchment.event_factor),
           "takes the drawn floods to those of the run over all the rain");
  if (catchment.instantaneous_factor) {
    document.set("continuous.instantaneous_factor", fitted_value(*catchment.instantaneous_factor),
                 "from " + counted(static_cast<double>(fit.matched_peaks), "gauged peak"));
  } else if (analysis.averaging_h) {
    document.comment_below(
        "continuous.event_factor",
        fmt::format("The floods are {} flows. For peaks, give their ratio to those as instantaneous_factor.",
                    mean_over(*analysis.averaging_h)));
  }
  document.set("continuous.rain_factor", 1).set("continuous.evaporation_factor", 1);
  if (snowy) document.set("continuous.temperature_shift_c", 0);
  document.comment("continuous.rain_factor",
                   "For another climate. A change here runs the model again over all the weather.");
}

}  // namespace

std::vector<schema::SoilParameter> calibrated_parameters(const Weather& weather) {
  std::vector<schema::SoilParameter> all;
  for (const schema::SoilParameter& each : schema::kSoilParameters) {
    if (!each.of_climate && (!each.of_snow || !weather.temperature_c.empty())) all.push_back(each);
  }
  return all;
}

void write_continuous_case(const ContinuousFit& fit, Analysis& analysis) {
  constexpr int kMostEvents = 20'000'000;  // the tolerance stops a run far sooner
  const Scenario& scenario = fit.scaled.scenario;
  analysis.folder.document.set("simulation.series", name(scenario.simulation.series))
      .set("simulation.events_per_year", scenario.simulation.events_per_year)
      .set("simulation.clustering", CaseValue(scenario.simulation.clustering).with_digits(2), "of floods in wet years")
      .set("simulation.events", kMostEvents)
      .set("simulation.tolerance_percent", 0.5)
      .set("simulation.aep", design_aeps());
  write_catchment(fit, analysis);
  analysis.folder.document
      .comment(
          "storm",
          "Each event is a storm of the record, scaled to a drawn depth, on the catchment as another storm found it.")
      .set("storm.duration_h", listed_value(median(scenario.storm.duration_h)),
           "three times the catchment's response; event_factor holds only for this")
      .set("storm.depth.method", "record")
      .set("storm.depth.tail_shape", CaseValue(scenario.continuous.value().tail_shape).with_digits(2),
           "more makes rare storms deeper")
      .set("storm.depth.factor", 1, "on the storms alone, which leaves the ground as wet as it was");
  analysis.folder.files.push_back({kWeatherFile, weather_csv(analysis.input.record)});
}

void summarise_continuous(const ContinuousFit& fit, Analysis& analysis) {
  const Scenario& scenario = fit.scaled.scenario;
  const ContinuousCatchment& catchment = scenario.continuous.value();
  const Efficiency& scores = fit.check.efficiency;
  FigureGroup model{"model", {}}, unseen{"validation", {}};
  for (const schema::SoilParameter& each : calibrated_parameters(*fit.weather))
    model.figures.push_back({std::string(each.input.key), std::string(each.input.key), catchment.model.*each.value});
  for (std::size_t i = 0; i < fit.unseen.size(); ++i) {
    const UnseenYears& test = fit.unseen[i];
    const std::string key = i == 0 ? "first_" : "second_";
    unseen.figures.push_back(
        {key + "kling_gupta",
         fmt::format("Kling-Gupta efficiency on {} to {}, unseen", day_text(*fit.weather, test.first_step),
                     day_text(*fit.weather, test.last_step)),
         test.efficiency.kling_gupta});
    unseen.figures.push_back(
        {key + "peak_error_percent", "its highest floods there, % above the gauge's", test.peak_error_percent});
  }
  const ModelBalance& balance = fit.run.balance;
  FigureGroup floods{
      "floods",
      {{"duration_h", "storm duration, h", median(scenario.storm.duration_h)},
       {"tail_shape", "shape of the tail of the storms", catchment.tail_shape},
       {"clustering", "clustering of floods in wet years (0 is none)", scenario.simulation.clustering},
       {"peak_factor", "peak_factor: gauged over modelled floods", catchment.peak_factor},
       {"event_factor", "event_factor: those of all the rain over those drawn", catchment.event_factor}}};
  if (catchment.instantaneous_factor) {
    floods.figures.push_back(
        {"instantaneous_factor", "instantaneous peak over the step's mean", *catchment.instantaneous_factor});
    floods.figures.push_back({"matched_peaks", "floods that gave that factor", static_cast<double>(fit.matched_peaks)});
  }
  analysis.summary = {std::move(model),
                      {"calibration",
                       {{"years", "years of gauged flow", fit.check.gauged_years},
                        {"kling_gupta", "Kling-Gupta efficiency (1 is perfect)", scores.kling_gupta},
                        {"nash_sutcliffe", "Nash-Sutcliffe efficiency", scores.nash_sutcliffe},
                        {"correlation", "correlation", scores.correlation},
                        {"sd_ratio", "modelled over gauged spread", scores.sd_ratio},
                        {"volume_ratio", "modelled over gauged volume", scores.mean_ratio}}},
                      std::move(unseen),
                      {"balance",
                       {{"rain_mm_year", "rain and snowmelt, mm a year", balance.water_mm / analysis.years},
                        {"exchange_mm_year", "gain from groundwater", balance.exchange_mm / analysis.years},
                        {"evaporation_mm_year", "evaporation", balance.evaporation_mm / analysis.years},
                        {"flow_mm_year", "flow", balance.flow_mm / analysis.years},
                        {"stored_mm_year", "gain of the stores", balance.stored_mm / analysis.years}}},
                      std::move(floods)};
}

}  // namespace spate::record_analysis
