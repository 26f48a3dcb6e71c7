#include "spate/records/flow_peaks.hh"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "spate/records/weather.hh"
#include "spate/stats/separate_peaks.hh"

namespace spate {

std::vector<float> where_gauged(std::span<const float> flow, std::span<const float> gauged_mm) {
  std::vector<float> kept(flow.size());
  std::ranges::transform(flow, gauged_mm, kept.begin(),
                         [](float q, float gauged) { return std::isnan(gauged) ? gauged : q; });
  return kept;
}

std::vector<std::size_t> flood_steps(const Weather& weather, std::span<const float> flow, std::size_t count) {
  constexpr double kFloodsApartH = 5 * 24;
  return separate_peaks(flow, steps_in(weather, kFloodsApartH), count);
}

std::vector<float> highest_floods(const Weather& weather, std::span<const float> flow, std::size_t count) {
  std::vector<float> floods;
  for (const std::size_t at : flood_steps(weather, flow, count)) floods.push_back(flow[at]);
  return floods;
}

std::vector<AnnualMaximum> highest_of_years(std::span<const float> flow, std::span<const Year> years) {
  std::vector<AnnualMaximum> maxima;
  for (const auto& year : years) {
    if (!year.rain_usable) continue;
    AnnualMaximum& highest = maxima.emplace_back(AnnualMaximum{year.number, year.steps.first, 0});
    for (std::size_t i = year.steps.first; i < year.steps.end; ++i) {
      if (flow[i] > highest.value) highest = {year.number, i, flow[i]};
    }
  }
  return maxima;
}

double gauged_over_modelled(const Weather& weather, std::span<const float> gauged_mm,
                            std::span<const float> modelled_mm) {
  // Six floods in three years, and 23 in 45: a longer record can afford to look at rarer ones.
  constexpr double kFloodsInOneYear = 3.5;
  const auto count = std::lround(kFloodsInOneYear * std::sqrt(gauged_years(weather, gauged_mm)));
  const std::vector<float> gauged = highest_floods(weather, gauged_mm, count);
  const std::vector<float> modelled = highest_floods(weather, where_gauged(modelled_mm, gauged_mm), gauged.size());
  const auto sum_of = [&](std::span<const float> floods) {
    return std::accumulate(floods.begin(), floods.first(modelled.size()).end(), 0.0);
  };
  return sum_of(gauged) / sum_of(modelled);
}

}  // namespace spate
