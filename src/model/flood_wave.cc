#include "spate/model/flood_wave.hh"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "spate/core/error.hh"
#include "spate/core/numerics.hh"
#include "spate/model/scs_shape.hh"

namespace spate {
namespace {

constexpr ScsShape kWaveShape = ScsShape::curvilinear;

/// Gądek and Bodziony's equation 1, whose unit is printed as 10⁻⁶ s and is 10⁶ s.
double coefficient_s(double area_km2, WaveVariant variant) {
  const double side = variant == WaveVariant::low ? -1 : variant == WaveVariant::high ? 1 : 0;
  const double by_area = 0.0044 * std::log(area_km2);
  return 1e6 * (by_area + side * 0.14 * std::abs(by_area) + 0.0377 * (1 + side * 0.09));
}

/// The area of the shape above a level, exact for its straight pieces.
double area_above(double level) {
  const ShapeTable table = table_of(kWaveShape);
  double area = 0;
  for (std::size_t i = 1; i < table.time.size(); ++i) {
    const double low = std::min(table.flow[i - 1], table.flow[i]) - level;
    const double high = std::max(table.flow[i - 1], table.flow[i]) - level;
    if (high > 0)
      area += (table.time[i] - table.time[i - 1]) * (low >= 0 ? low + high : high * high / (high - low)) / 2;
  }
  return area;
}

}  // namespace

FloodWave flood_wave(double area_km2, double peak_m3s, double median_peak_m3s, WaveVariant variant) {
  if (!(peak_m3s > median_peak_m3s)) {
    throw InputError(
        fault::kBadValue, "",
        fmt::format("the peak of {:g} m³/s is not above Q50, the median peak of {:g} m³/s; the formula gives the "
                    "volume above Q50, so it needs a rarer flood",
                    peak_m3s, median_peak_m3s));
  }
  const double reduced_m3 = coefficient_s(area_km2, variant) * (peak_m3s - median_peak_m3s);
  if (!(reduced_m3 > 0)) {
    throw InputError(fault::kBadValue, "",
                     fmt::format("the formula gives no volume for {:g} km²; it is meant for {:g} to {:g} km²", area_km2,
                                 kLeastWaveAreaKm2, kMostWaveAreaKm2));
  }
  const double rise_s = reduced_m3 / (peak_m3s * area_above(median_peak_m3s / peak_m3s));
  return {.peak_m3s = peak_m3s,
          .median_peak_m3s = median_peak_m3s,
          .reduced_volume_m3 = reduced_m3,
          .volume_m3 = peak_m3s * rise_s * shape_area(kWaveShape),
          .time_to_peak_h = rise_s / 3600,
          .duration_h = table_of(kWaveShape).time.back() * rise_s / 3600};
}

double wave_flow_m3s(const FloodWave& wave, double time_h) {
  return wave.peak_m3s * shape_flow(kWaveShape, time_h / wave.time_to_peak_h);
}

double share_held(const FloodWave& wave, double step_h) {
  double sum_m3s = 0;
  for (std::size_t i = 0; static_cast<double>(i) * step_h < wave.duration_h; ++i) {
    sum_m3s += std::max(wave_flow_m3s(wave, static_cast<double>(i) * step_h) - wave.median_peak_m3s, 0.0);
  }
  return sum_m3s * step_h * 3600 / wave.reduced_volume_m3;
}

std::optional<double> matching_duration_h(std::span<const double> durations_h,
                                          const std::function<double(double)>& volume_m3, double target_m3) {
  double surplus_before = kNan;
  for (std::size_t i = 0; i < durations_h.size(); ++i) {
    const double surplus = volume_m3(durations_h[i]) - target_m3;
    if (surplus == 0) return durations_h[i];
    if (surplus * surplus_before < 0) {
      // Bisection, as the volume may jump where a storm changes its pattern.
      double shorter = durations_h[i - 1];
      double longer = durations_h[i];
      while (longer - shorter > 1e-6 * longer) {
        const double middle = (shorter + longer) / 2;
        ((volume_m3(middle) - target_m3) * surplus >= 0 ? longer : shorter) = middle;
      }
      return longer;
    }
    surplus_before = surplus;
  }
  return std::nullopt;
}

}  // namespace spate
