// The continuous method: a soil model that is calibrated on the gauged years, and run over all the rain.
#include "workflows/analyse/continuous.hh"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "spate/core/error.hh"
#include "spate/ensemble/result.hh"
#include "spate/records/weather.hh"
#include "workflows/analyse/methods.hh"

namespace spate::record_analysis {
namespace {

/// With less of the precipitation below 0 °C, the gauge cannot show how snow melts.
constexpr double kLeastFrozenShare = 0.05;

void require_gauged_flow(const ScreenedRecord& input, std::span<const float> gauged_mm) {
  constexpr double kFewestDays = 180;  // a wet season
  constexpr std::size_t kFewestFloods = 3;
  const Weather grid{.step = input.record.step};
  const double days = gauged_years(grid, gauged_mm) * kMeanYearH / 24;
  if (days < kFewestDays) {
    throw InputError(fault::kTooFew, input.path,
                     fmt::format("found {:.0f} days with both rain and flow; the soil model needs at least {} to be "
                                 "calibrated, and three years are better",
                                 days, kFewestDays));
  }
  if (const std::size_t floods = flood_steps(grid, gauged_mm, kFewestFloods).size();
      floods < kFewestFloods || std::isnan(efficiency(paired_sums(gauged_mm, gauged_mm)).kling_gupta)) {
    throw InputError(fault::kTooFew, input.path,
                     fmt::format("the flow has under {} separate rises, which is too few to calibrate the soil model; "
                                 "check that {} names the flow, or give more years of it",
                                 kFewestFloods, option_name("flow")));
  }
}

/// Gives the record a seasonal curve whose yearly total, and hemisphere unless that is known, fit the flow best.
void infer_evaporation(std::optional<Hemisphere> hemisphere, std::span<const float> gauged_mm, Analysis& analysis) {
  constexpr double kMiddleYearlyMm = 700;  // the search takes it from 350, as in Norway, to 2450, as in Queensland
  Record& record = analysis.input.record;
  const bool is_known = hemisphere.has_value();
  bool at_bound = false;
  double least_misfit = kInfinity, yearly_mm = 0;
  for (const Hemisphere each :
       is_known ? std::vector{*hemisphere} : std::vector{Hemisphere::north, Hemisphere::south}) {
    record.evaporation_mm = seasonal_evaporation(record, each, kMiddleYearlyMm);
    const SoilCalibration trial =
        calibrate_soil(weather_of(record, analysis.input.path), gauged_mm, {.evaporation = true});
    if (trial.misfit >= least_misfit) continue;
    least_misfit = trial.misfit;
    yearly_mm = kMiddleYearlyMm * trial.best.evaporation_factor;
    hemisphere = each;
    at_bound = std::ranges::count(trial.at_bounds, "evaporation_factor") > 0;
  }
  record.evaporation_mm = seasonal_evaporation(record, hemisphere.value_or(Hemisphere::north), yearly_mm);
  analysis.warnings.add(
      "assumed-evaporation", "",
      fmt::format(
          "no evaporation was named, so a seasonal curve was fitted to the flow: {:.0f} mm a year{}, highest in {}. "
          "Give {} if you have it{}",
          yearly_mm, at_bound ? " (the end of the range that is searched)" : "",
          hemisphere == Hemisphere::south ? "January" : "July", option_name("evaporation"),
          is_known ? "" : fmt::format(", or {} if that month is not summer", option_name("hemisphere"))));
}

/// Leaves the record with evaporation, and with temperatures only if it has snow.
void settle_weather(const ContinuousOptions& method, std::span<const float> gauged_mm, Analysis& analysis) {
  Record& record = analysis.input.record;
  std::optional<Hemisphere> hemisphere = method.hemisphere;
  if (!hemisphere && !record.temperature_c.empty()) hemisphere = hemisphere_of(record, record.temperature_c);
  if (frozen_share(record) <= kLeastFrozenShare) record.temperature_c.clear();
  if (record.evaporation_mm.empty()) infer_evaporation(hemisphere, gauged_mm, analysis);
}

}  // namespace

void apply_method(const ContinuousOptions& method, const AnalyseOptions& options, Analysis& analysis) {
  const ScreenedRecord& input = analysis.input;
  const Record& record = input.record;
  if (record.flow_m3s.empty()) {
    throw InputError(
        fault::kMissing, option_name("flow"),
        "is needed, as the continuous method calibrates on gauged flow; name its column, or choose another "
        "method for rain alone");
  }
  ContinuousFit fit{.area_km2 = options.area_km2.value(), .has_temperature = !record.temperature_c.empty()};
  fit.gauged_mm = gauged_depths(record, fit.area_km2);
  require_gauged_flow(input, fit.gauged_mm);
  settle_weather(method, fit.gauged_mm, analysis);
  fit.weather = std::make_shared<const Weather>(weather_of(record, input.path));

  fit.calibration = calibrate_soil(*fit.weather, fit.gauged_mm, {.good_models = true});
  fit.scaled = scale_to_gauge(fit.weather, fit.area_km2, fit.gauged_mm, input.years, fit.calibration.good);
  ContinuousCatchment& catchment = fit.scaled.scenario.continuous.value();
  fit.run = run_model(*fit.weather, catchment.model);
  std::optional<GaugedPeaks> peaks;
  if (method.peaks) {
    catchment.instantaneous_factor = peaks.emplace(match_peaks(method, fit, analysis)).factor;
    fit.matched_peaks = peaks->floods;
    fit.instantaneous_log_sd = peaks->log_sd;
  }
  fit.unseen = split_sample_test(*fit.weather, fit.gauged_mm);
  fit.check = check_continuous(fit.scaled.scenario, record, input.years);

  analysis.warnings.add_all(calibration_warnings(fit, record));
  analysis.warnings.add_all(foreseen_warnings(fit.scaled.scenario));
  analysis.averaging_h = averaging_h(catchment);
  summarise_continuous(fit, analysis);
  write_continuous_case(fit, analysis);
  add_flow_maxima(analysis);
  const std::string kind = analysis.averaging_h ? mean_over(*analysis.averaging_h) + " floods" : "peaks";
  if (peaks) add_maxima_file(analysis, kGaugedPeaksFile, peaks->years);
  // Too few for a fit is no fault here: every result sets the gauged floods beside its curve.
  observe_maxima(
      analysis, peaks ? kGaugedPeaksFile : kFlowMaximaFile, peaks ? peaks->years : analysis.flow_maxima,
      fmt::format("The gauge's annual {}. The peak factor rests on them, so they are no independent check.", kind));
  if (method.uncertainty) write_continuous_uncertainty(fit, analysis);
}

}  // namespace spate::record_analysis
