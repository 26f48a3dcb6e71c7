#include "spate/records/continuous_check.hh"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>

#include "spate/core/units.hh"
#include "spate/kernels/continuous.hh"
#include "spate/records/flow_peaks.hh"
#include "spate/records/weather.hh"
#include "spate/stats/goodness.hh"

namespace spate {
namespace {

void warn_of_poor_fit(ContinuousCheck& check) {
  constexpr double kLeastEfficiency = 0.7;  // four in five of the validation's trials pass it
  const Efficiency& fit = check.efficiency;
  if (fit.kling_gupta >= kLeastEfficiency) return;
  check.warnings.add("poor-fit", "",
                     fmt::format("the soil model fits the gauged flow poorly: its Kling-Gupta efficiency is {:.2f}, "
                                 "where {} or more is good, and its correlation is {:.2f}. The floods may be far off. "
                                 "Unless you changed a parameter, look for snow, a dam, rain that is not this "
                                 "catchment's, or rain and flow on different clocks",
                                 fit.kling_gupta, kLeastEfficiency, fit.correlation));
}

}  // namespace

ContinuousCheck check_continuous(const Scenario& scenario, const Record& record, std::span<const Year> years) {
  constexpr double kPlottedPerYear = 2;
  const ContinuousCatchment& catchment = scenario.continuous.value();
  const Weather& weather = *catchment.weather;
  const double unit = m3s_per_mm(scenario.catchment.area_km2, step_h(weather));
  const double peak_per_mm = unit * catchment.instantaneous_factor.value_or(1);
  // The gauge is compared with the model under the weather as it was recorded.
  std::array models{catchment.model, catchment.model};
  for (const schema::SoilParameter& each : schema::kSoilParameters) {
    if (each.of_climate) models[1].*each.value = SoilModel().*each.value;
  }
  const std::vector<std::vector<float>> flows = modelled_flows(weather, models);
  const std::vector<float>& modelled_mm = flows[1];

  ContinuousCheck check{.step = record.step};
  std::vector<AnnualMaximum> maxima = highest_of_years(flows[0], years);
  std::ranges::stable_sort(maxima, std::greater(), &AnnualMaximum::value);
  const std::vector<double> positions = plotting_positions(maxima.size());
  for (std::size_t rank = 0; rank < maxima.size(); ++rank) {
    check.modelled_maxima.push_back(
        {end_of(record, maxima[rank].step), maxima[rank].value * peak_per_mm * catchment.peak_factor, positions[rank]});
  }

  const std::vector<float> gauged_mm = gauged_depths(record, scenario.catchment.area_km2);
  const Efficiency fit = efficiency(paired_sums(gauged_mm, modelled_mm));
  if (std::isnan(fit.kling_gupta)) return check;
  check.efficiency = fit;
  check.gauged_years = gauged_years(weather, gauged_mm);
  for (const std::size_t at : flood_steps(weather, gauged_mm, std::lround(kPlottedPerYear * check.gauged_years))) {
    const double per_year = (static_cast<double>(check.gauged_floods.size()) + 0.5) / check.gauged_years;
    check.gauged_floods.push_back(
        {end_of(record, at), gauged_mm[at] * peak_per_mm, aep_of_rate(scenario.simulation, per_year)});
  }
  const std::vector<std::size_t> steps = gauged_steps(gauged_mm);
  check.first_end = end_of(record, steps.front());
  for (std::size_t i = steps.front(); i <= steps.back(); ++i) {
    check.gauged_m3s.push_back(static_cast<float>(gauged_mm[i] * unit));
    check.modelled_m3s.push_back(static_cast<float>(modelled_mm[i] * unit));
  }
  warn_of_poor_fit(check);
  return check;
}

}  // namespace spate
