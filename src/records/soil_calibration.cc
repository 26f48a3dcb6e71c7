#include "spate/records/soil_calibration.hh"

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>

#include "spate/core/units.hh"
#include "spate/kernels/continuous.hh"
#include "spate/records/flow_peaks.hh"
#include "spate/records/weather.hh"
#include "spate/stats/evolution.hh"

namespace spate {
namespace {

/// The values that the search tries for one parameter.
struct SearchRange {
  enum class Spacing { even, logarithmic, about_zero };

  double SoilModel::*value;
  double low, high;
  Spacing spacing = Spacing::logarithmic;
  bool low_is_natural = false;  ///< nothing lower has a meaning, or could be told apart at the record's step

  /// At a share of the way from `low` to `high`.
  [[nodiscard]] double at(double share) const {
    if (spacing == Spacing::even) return std::lerp(low, high, share);
    if (spacing == Spacing::logarithmic) return low * std::pow(high / low, share);
    return std::sinh(std::lerp(std::asinh(low), std::asinh(high), share));
  }
};

/// Wider than the 80% ranges of Perrin and others (2003), so that chalk and desert streams are inside.
std::vector<SearchRange> search_ranges(const Weather& weather, bool evaporation) {
  using enum SearchRange::Spacing;
  const double hours = step_h(weather);
  std::vector<SearchRange> ranges{{&SoilModel::soil_capacity_mm, 20, 3000},
                                  {&SoilModel::exchange_mm_day, -16, 3.6, about_zero},
                                  {&SoilModel::routing_capacity_mm, 3, 3000},
                                  {&SoilModel::delay_h, std::min(0.3 * hours, 3.0), 150, logarithmic, true},
                                  {&SoilModel::lag_h, 0, std::max(24.0, 2 * hours), even, true}};
  if (!weather.temperature_c.empty()) {
    ranges.push_back({&SoilModel::melt_mm_c_day, 1, 6, even});
    ranges.push_back({&SoilModel::temperature_spread_c, 0, 3, even, true});
  }
  if (evaporation) ranges[1] = {&SoilModel::evaporation_factor, 0.5, 3.5};
  return ranges;
}

SoilModel soil_model_at(std::span<const SearchRange> ranges, std::span<const double> point) {
  SoilModel model;
  for (std::size_t i = 0; i < ranges.size(); ++i) model.*ranges[i].value = ranges[i].at(point[i]);
  return model;
}

std::vector<std::string_view> keys_at_bounds(std::span<const SearchRange> ranges, std::span<const double> point) {
  constexpr double kNear = 0.01;
  std::vector<std::string_view> keys;
  for (std::size_t i = 0; i < ranges.size(); ++i) {
    if (point[i] < 1 - kNear && (point[i] > kNear || ranges[i].low_is_natural)) continue;
    keys.push_back(
        std::ranges::find(schema::kSoilParameters, ranges[i].value, &schema::SoilParameter::value)->input.key);
  }
  return keys;
}

/// The high flows are the highest of each of these periods.
constexpr double kHighFlowPeriodH = 15 * 24;

/// 1 less the Kling–Gupta efficiency, but rounded where that has a crease: along the models that match the mean and the
/// spread. A search creeps along a crease, and stalls.
double misfit_of(const Efficiency& fit) {
  constexpr double kBlunting = 0.05;  // well below the 1 − r of a real catchment
  return std::hypot(1 - fit.correlation + kBlunting, fit.sd_ratio - 1, fit.mean_ratio - 1) - kBlunting;
}

/// The logarithm makes "nearly as good" a share of the best misfit.
double log_misfit(const FlowSums& sums) {
  constexpr double kLeastMisfit = 1e-5;  // as good as perfect
  const double all = misfit_of(efficiency(sums.steps)), high = misfit_of(efficiency(sums.maxima));
  return std::log(kLeastMisfit + (std::isnan(high) ? all : (all + high) / 2));
}

}  // namespace

SoilCalibration calibrate_soil(const Weather& weather, std::span<const float> gauged_mm, SoilSearch search) {
  // Two of the widest packs of lanes. A search has settled once its misfits are within 1% of each other.
  constexpr std::size_t kMembers = 32;
  constexpr int kMostGenerations = 200, kSamplingGenerations = 80;
  constexpr double kSettled = 0.01;
  // A good model's misfit is within some 15% of the best for three gauged years, and nearer for more. Tuned: see
  // docs/validation.md.
  constexpr double kTemperatureYears = 0.15, kLongGaugeYears = 10;

  const std::vector<SearchRange> ranges = search_ranges(weather, search.evaporation);
  const auto costs = [&](std::span<const Evolution::Point> points) {
    std::vector<SoilModel> models;
    for (const Evolution::Point& point : points) models.push_back(soil_model_at(ranges, point));
    std::vector<double> found;
    std::ranges::transform(compare_flows(weather, models, gauged_mm, steps_in(weather, kHighFlowPeriodH)),
                           std::back_inserter(found), log_misfit);
    return found;
  };
  Evolution evolution(costs, ranges.size(), kMembers);
  evolution.minimise(kMostGenerations, kSettled);
  const Minimum best = evolution.members().front();
  SoilCalibration found{
      soil_model_at(ranges, best.point), std::exp(best.value), keys_at_bounds(ranges, best.point), {}};
  if (!search.good_models) return found;
  const double years = std::max(gauged_years(weather, gauged_mm), 1.0);
  // The sample of a long record lies close about the best, and is soon found.
  evolution.sample(years < kLongGaugeYears ? kSamplingGenerations : kSamplingGenerations / 4,
                   kTemperatureYears / years);
  for (const Minimum& member : evolution.members()) found.good.push_back(soil_model_at(ranges, member.point));
  return found;
}

std::vector<UnseenYears> split_sample_test(const Weather& weather, std::span<const float> gauged_mm) {
  constexpr double kFewestYears = 1.9;  // two, with a few gaps
  const double years = gauged_years(weather, gauged_mm);
  if (years < kFewestYears) return {};
  const std::vector<std::size_t> steps = gauged_steps(gauged_mm);
  const std::size_t cut = steps_in(weather, std::round(years / 2) * kMeanYearH);
  const std::array<std::span<const std::size_t>, 2> halves{std::span(steps).first(cut), std::span(steps).subspan(cut)};
  std::array<std::vector<float>, 2> flows;
  for (std::size_t half = 0; half < 2; ++half) {
    flows.at(half).assign(gauged_mm.size(), static_cast<float>(kNan));
    for (const std::size_t i : halves.at(half)) flows.at(half)[i] = gauged_mm[i];
  }
  std::vector<UnseenYears> tests;
  for (std::size_t half = 0; half < 2; ++half) {
    const std::vector<float>&unseen = flows.at(half), &seen = flows.at(1 - half);
    const SoilModel model = calibrate_soil(weather, seen).best;
    const std::vector<float> modelled = modelled_flows(weather, {&model, 1}).front();
    const double ratio =
        gauged_over_modelled(weather, seen, modelled) / gauged_over_modelled(weather, unseen, modelled);
    const Efficiency fit = efficiency(paired_sums(unseen, modelled));
    if (std::isfinite(fit.kling_gupta + ratio))
      tests.push_back({halves.at(half).front(), halves.at(half).back(), fit, 100 * (ratio - 1)});
  }
  return tests;
}

}  // namespace spate
