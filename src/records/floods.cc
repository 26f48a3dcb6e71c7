#include "spate/records/floods.hh"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

#include "spate/core/expect.hh"
#include "spate/core/units.hh"
#include "spate/records/storms.hh"

namespace spate {
namespace {

RecordedRain rain_in(const Record& record, Stretch stretch) {
  const auto wet = [&](std::size_t step) {
    return std::ranges::any_of(record.rain_mm, [&](const auto& gauge) { return gauge[step] > 0; });
  };
  while (stretch.end > stretch.first + 1 && !wet(stretch.end - 1)) --stretch.end;
  RecordedRain rain{step_h(record), {}};
  for (const std::vector<double>& gauge : record.rain_mm) {
    const auto part = within(gauge, stretch);
    rain.depth_mm.emplace_back(part.begin(), part.end());
  }
  return rain;
}

std::size_t highest(std::span<const double> values) {
  return static_cast<std::size_t>(std::ranges::max_element(values) - values.begin());
}

}  // namespace

Flood separate_flood(const Record& record, Stretch stretch, double area_km2) {
  SPATE_EXPECT(stretch.first < stretch.end && stretch.end <= record.flow_m3s.size());
  const auto flow = within(record.flow_m3s, stretch);
  std::size_t rise = 0;
  for (std::size_t i = 0, peak = highest(flow); i < peak; ++i) {
    if (flow[i] <= flow[rise]) rise = i;
  }
  return separate_flood_at(record, stretch, area_km2, rise);
}

Flood separate_flood_at(const Record& record, Stretch stretch, double area_km2, std::size_t rise) {
  SPATE_EXPECT(stretch.first + rise < stretch.end && stretch.end <= record.flow_m3s.size());
  Flood flood{stretch, rain_in(record, stretch), record.flow_is_mean, area_km2, rise};
  const auto flow = within(record.flow_m3s, stretch);
  flood.direct_m3s = above_line(flow, rise);
  for (std::size_t i = 0; i < flow.size(); ++i) flood.baseflow_m3s.push_back(flow[i] - flood.direct_m3s[i]);
  flood.peak = highest(flood.direct_m3s);
  flood.direct_mm = depth_mm(flood, flood.direct_m3s);
  return flood;
}

std::vector<double> above_line(std::span<const double> flow_m3s, std::size_t rise) {
  std::vector<double> direct(flow_m3s.size());
  for (std::size_t i = rise + 1; i + 1 < flow_m3s.size(); ++i) {
    const double along = static_cast<double>(i - rise) / static_cast<double>(flow_m3s.size() - 1 - rise);
    direct[i] = std::max(flow_m3s[i] - std::lerp(flow_m3s[rise], flow_m3s.back(), along), 0.0);
  }
  return direct;
}

double depth_mm(const Flood& flood, std::span<const double> flow_m3s) {
  return std::accumulate(flow_m3s.begin(), flow_m3s.end(), 0.0) * flood.rain.step_h / m3s_per_mm_h(flood.area_km2);
}

std::vector<double> catchment_rain_mm(const Scenario& scenario, const Flood& flood) {
  std::vector<double> shares(flood.rain.depth_mm.size(), 1.0);
  if (shares.size() > 1) {
    const auto& weights = std::get<ClarkRouting>(scenario.routing).zone_weights;
    const std::vector<double> areas = zone_areas(scenario.routing);
    for (std::size_t gauge = 0; gauge < shares.size(); ++gauge) {
      shares[gauge] = 0;
      for (std::size_t zone = 0; zone < areas.size(); ++zone) shares[gauge] += areas[zone] * weights.at(zone).at(gauge);
    }
  }
  std::vector<double> rain(flood.direct_m3s.size());
  for (std::size_t gauge = 0; gauge < shares.size(); ++gauge) {
    const std::vector<double>& depths = flood.rain.depth_mm[gauge];
    for (std::size_t i = 0; i < depths.size(); ++i) rain[i] += shares[gauge] * depths[i];
  }
  return rain;
}

std::size_t runoff_start(const Flood& flood, double threshold_mm_h) {
  std::size_t step = 0;
  while (step < flood.peak && flood.direct_m3s[step] <= threshold_mm_h * m3s_per_mm_h(flood.area_km2)) ++step;
  return step;
}

Quantity closing_quantity(const Loss& loss) {
  return std::visit([]<class Part>(const Part&) { return schema::Method<Part>::kClosesVolume; }, loss);
}

double closing_value(const Loss& loss, const Flood& flood, const std::function<double(double)>& runoff_mm) {
  double least = 100;
  double most = 1;
  if (!std::holds_alternative<CurveNumberLoss>(loss)) {
    least = most = 0;
    for (const auto& gauge : flood.rain.depth_mm) most = std::max(most, std::ranges::max(gauge) / flood.rain.step_h);
  }
  // False position with the Illinois rule. Square roots straighten the curve, which flattens towards no runoff.
  const double target = std::sqrt(flood.direct_mm);
  const auto surplus = [&](double value) { return std::sqrt(runoff_mm(value)) - target; };
  double at_least = surplus(least);
  // A modelled flood that starts before its baseflow line loses more to that line the smaller the loss. So too little
  // runoff with no loss does not show that every loss leaves too little.
  constexpr int kProbes = 32;
  for (int i = kProbes - 1; i > 0 && at_least <= 0; --i) {
    const double probe = std::lerp(least, most, static_cast<double>(i) / kProbes);
    if (const double there = surplus(probe); there > 0) std::tie(least, at_least) = std::pair(probe, there);
  }
  double at_most = -target;
  double value = least;
  double found = at_least;
  for (int i = 0; i < 60 && at_least > 0 && std::abs(found) > 1e-5 * target; ++i) {
    value = std::lerp(least, most, at_least / (at_least - at_most));
    const bool was_high = found > 0;
    found = surplus(value);
    if (i > 0 && was_high == (found > 0)) (was_high ? at_most : at_least) /= 2;
    (found > 0 ? least : most) = value;
    (found > 0 ? at_least : at_most) = found;
  }
  return value;
}

Scenario for_floods(Scenario scenario) {
  if (auto* loss = std::get_if<InitialContinuingLoss>(&scenario.loss)) loss->storm_core = false;
  return scenario;
}

FloodLoss closing_loss(const Scenario& scenario, const Flood& flood, double initial_mm) {
  EventRouter router(for_floods(scenario), flood.rain);
  if (std::holds_alternative<InitialContinuingLoss>(scenario.loss)) router.set(Quantity::initial_mm, initial_mm);
  return {initial_mm, closing_value(scenario.loss, flood, [&](double value) {
            router.set(closing_quantity(scenario.loss), value);
            router.route();
            return router.excess_mm();
          })};
}

double median_of(std::vector<double> values) {
  if (values.empty()) return kNan;
  std::ranges::sort(values);
  return std::midpoint(values[(values.size() - 1) / 2], values[values.size() / 2]);
}

}  // namespace spate
