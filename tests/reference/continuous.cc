#include "reference/continuous.hh"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

namespace spate::reference {
namespace {

constexpr double kYearH = 8766;

double rain_and_melt(Wetness& wetness, const SoilModel& model, double precipitation, double celsius, double hours) {
  double water = 0, band = -2;
  for (double& pack : wetness.snow) {
    const double warmth = celsius + model.temperature_shift_c + band++ * model.temperature_spread_c;
    const double frozen = std::clamp((2 - warmth) / 3, 0.0, 1.0);
    pack += frozen * precipitation;
    const double thaw = std::min(pack, std::max(warmth, 0.0) * model.melt_mm_c_day * hours / 24);
    pack -= thaw;
    water += ((1 - frozen) * precipitation + thaw) / 5;
  }
  return water;
}

/// Equations 1 to 8 of Perrin and others (2003), with the first term of the series for percolation.
double through_soil(double& soil, double capacity, double net, double days) {
  const double full = soil / capacity, share = std::tanh(std::abs(net) / capacity);
  double excess = 0;
  if (net > 0) {
    const double held = capacity * (1 - full * full) * share / (1 + full * share);
    soil += held;
    excess = net - held;
  } else {
    soil -= soil * (2 - full) * share / (1 + (1 - full) * share);
  }
  const double percolation = soil * days * std::pow(4 * soil / (9 * capacity), 4) / 4;
  soil -= percolation;
  return excess + percolation;
}

/// Their equations 18 to 23, after two linear stores.
void step_stores(Wetness& wetness, const SoilModel& model, double net, double hours) {
  const double days = hours / 24, kept = std::exp(-hours / model.delay_h), size = model.routing_capacity_mm;
  wetness.first += through_soil(wetness.soil, model.soil_capacity_mm, net, days);
  wetness.second += (1 - kept) * wetness.first;
  wetness.first *= kept;
  const double delayed = (1 - kept) * wetness.second;
  wetness.second *= kept;
  const double gain = model.exchange_mm_day * days * std::pow(wetness.routing / size, 3.5);
  const double filled = std::max(wetness.routing + 0.9 * delayed + gain, 0.0);
  wetness.routing = filled * std::pow(1 + days * std::pow(filled / size, 4), -0.25);
  wetness.outflow = filled - wetness.routing + std::max(0.1 * delayed + gain, 0.0);
}

/// Straight between the values.
double value_at(const std::vector<double>& values, double place) {
  const auto before = static_cast<std::size_t>(place);
  return std::lerp(values.at(before), values.at(std::min(before + 1, values.size() - 1)), place - std::floor(place));
}

std::size_t one_of(std::size_t count, double pick) {
  return std::min(static_cast<std::size_t>(pick * static_cast<double>(count)), count - 1);
}

}  // namespace

SoilRun soil_run(const Weather& weather, const SoilModel& model, std::size_t first) {
  const double hours = step_h(weather);
  const long size = std::ssize(weather.rain_mm), year = std::min(std::lround(kYearH / hours), size);
  const long stand_in = size >= 2 * year ? 2 * year : year, start = static_cast<long>(first);
  Wetness wetness{.soil = 0.5 * model.soil_capacity_mm, .routing = 0.3 * model.routing_capacity_mm};
  std::vector<double> outflows;
  SoilRun run;
  for (long step = start - 2 * year; step < size; ++step) {
    const auto at = static_cast<std::size_t>(step >= 0 ? step : (step + 2 * stand_in) % stand_in);
    const bool is_gap = std::isnan(weather.rain_mm[at]);
    const Wetness before = wetness;
    const double demand = is_gap ? 0 : model.evaporation_factor * weather.evaporation_mm[at];
    double water = is_gap ? 0 : model.rain_factor * weather.rain_mm[at];
    if (!weather.temperature_c.empty()) water = rain_and_melt(wetness, model, water, weather.temperature_c[at], hours);
    step_stores(wetness, model, water - demand, hours);
    outflows.push_back(wetness.outflow);
    if (step < start) continue;
    run.before.push_back(before);
    run.water_mm.push_back(water);
    run.demand_mm.push_back(demand);
    run.flow_mm.push_back(value_at(outflows, static_cast<double>(outflows.size() - 1) - model.lag_h / hours));
  }
  return run;
}

StormRecord::StormRecord(const Scenario& scenario)
    : catchment_(scenario.continuous.value()),
      area_km2_(scenario.catchment.area_km2),
      step_h_(step_h(*catchment_.weather)),
      run_(soil_run(*catchment_.weather, catchment_.model)) {
  const auto known = std::ranges::count_if(catchment_.weather->rain_mm, [](float mm) { return !std::isnan(mm); });
  years_ = static_cast<double>(known) * step_h_ / kYearH;
  const double duration_h = std::get<double>(scenario.storm.duration_h);
  storm_steps_ = std::lround(duration_h / step_h_);
  event_steps_ = storm_steps_ + std::lround(std::max({duration_h, 48.0, 3 * catchment_.model.delay_h}) / step_h_);

  std::vector<double> sums(run_.water_mm.size() - storm_steps_ + 1);
  for (std::size_t at = 0; at < sums.size(); ++at) {
    for (std::size_t i = 0; i < storm_steps_; ++i) sums[at] += run_.water_mm[at + i];
  }
  const std::size_t apart = std::lround(std::max(duration_h, 72.0) / step_h_);
  for (std::size_t at = 0; at < sums.size(); ++at) {
    bool deepest = sums[at] > 0;
    for (std::size_t other = at - std::min(at, apart); deepest && other <= at + apart && other < sums.size(); ++other)
      deepest = other <= at ? sums[other] <= sums[at] : sums[other] < sums[at];
    if (deepest) storms_.push_back({at, sums[at]});
  }
  std::ranges::stable_sort(storms_, std::greater(), &Kept::depth_mm);
  storms_.resize(std::min<std::size_t>(storms_.size(), std::lround(12 * years_)));
}

double StormRecord::depth_passed_by(double storms) const {
  std::vector<double> depths;
  for (const Kept& storm : storms_) depths.push_back(storm.depth_mm);
  const long tail = std::lround(2 * years_);
  const double rarity = static_cast<double>(tail) / storms, shape = catchment_.tail_shape;
  if (storms >= static_cast<double>(depths.size())) return 0;
  if (rarity <= 1) return value_at(depths, storms);
  const double threshold = depths.at(tail);
  const double mean = std::accumulate(depths.begin(), depths.begin() + tail, 0.0) / static_cast<double>(tail);
  const double growth = shape == 0 ? std::log(rarity) : (std::pow(rarity, shape) - 1) / shape;
  return threshold + (1 - shape) * (mean - threshold) * growth;
}

std::vector<std::size_t> StormRecord::season_of(std::size_t storm) const {
  const auto day = [&](std::size_t place) { return day_of_year(start_of(*catchment_.weather, storms_[place].step)); };
  std::vector<std::pair<double, std::size_t>> near;
  for (std::size_t other = 0; other < storms_.size(); ++other) {
    const double days_later = std::remainder(day(other) - day(storm), 366);
    if (std::abs(days_later) <= 30) near.emplace_back(days_later, other);
  }
  std::ranges::sort(near);
  std::vector<std::size_t> season(near.size());
  std::ranges::transform(near, season.begin(), [](const auto& each) { return each.second; });
  return season;
}

DrawnFlood StormRecord::flood(const Drawn& drawn) const {
  const double deeper = years_ / drawn(Quantity::rain_ari_years), alike = std::max(std::round(years_), 10.0);
  const double first_alike = std::clamp(deeper - alike / 2, 0.0, static_cast<double>(storms_.size()) - alike);
  const std::size_t pattern =
      static_cast<std::size_t>(first_alike) + one_of(static_cast<std::size_t>(alike), drawn(Quantity::pattern_pick));
  const std::vector<std::size_t> season = season_of(pattern);
  const std::size_t state = season[one_of(season.size(), drawn(Quantity::state_pick))];
  const double depth_mm = std::min(depth_passed_by(deeper) * drawn(Quantity::depth_factor), 1e5);

  Wetness wetness = run_.before[storms_[state].step];
  const double base = wetness.outflow, late = std::fmod(catchment_.model.lag_h / step_h_, 1);
  double highest = 0, before = base, direct = 0;
  for (std::size_t i = 0; i < event_steps_; ++i) {
    const std::size_t at = storms_[pattern].step + i;
    const double scale = i < storm_steps_ ? depth_mm / storms_[pattern].depth_mm : 1, earlier = wetness.outflow;
    const double net = at < run_.water_mm.size() ? scale * run_.water_mm[at] - run_.demand_mm[at] : 0;
    step_stores(wetness, catchment_.model, net, step_h_);
    const double flow = std::lerp(wetness.outflow, earlier, late);
    if (flow > before) highest = std::max(highest, flow);
    before = flow;
    direct += std::max(flow - base, 0.0);
  }
  const double factor = catchment_.peak_factor * catchment_.event_factor;
  const double peak_mm = std::max(highest, before) * catchment_.instantaneous_factor.value_or(1);
  return {pattern, state, depth_mm, direct * factor, factor * peak_mm * area_km2_ / 3.6 / step_h_};
}

}  // namespace spate::reference
