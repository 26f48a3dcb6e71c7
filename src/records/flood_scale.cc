// Floods are compared by their *size*: the logarithm of the highest flood to expect in five years, whose AEP is about
// 0.1. docs/validation.md says how that measure, and the constants marked "tuned", were chosen.
#include "spate/records/flood_scale.hh"

#include <algorithm>
#include <cmath>
#include <functional>
#include <iterator>
#include <numeric>
#include <vector>

#include "spate/core/units.hh"
#include "spate/ensemble/frequency_curve.hh"
#include "spate/kernels/simulator.hh"
#include "spate/records/flow_peaks.hh"
#include "spate/records/weather.hh"

namespace spate {
namespace {

constexpr double kSizeYears = 5;

/// Of a sample of annual maxima, in mm a step.
struct FloodSize {
  double size = 0;
  double flatness = 0;  ///< the flood of an average year, over that of five
};

/// Averages the highest of every choice of five years, which is unbiased for a sample of any length (Greenwood and
/// others, 1979). Square roots keep one extraordinary flood from setting it.
FloodSize flood_size(std::vector<double> maxima) {
  constexpr double kLeast = 1e-9;  // of a model in which nothing runs off
  std::ranges::sort(maxima, std::greater());
  const auto count = static_cast<double>(maxima.size());
  const double years = std::min(kSizeYears, count);
  double mean = 0, highest = kLeast, chance = years / count, lower = count;
  for (const double maximum : maxima) {
    mean += std::sqrt(maximum) / count;
    highest += std::sqrt(maximum) * chance;
    lower -= 1;
    chance *= std::max(lower - years + 1, 0.0) / std::max(lower, 1.0);
  }
  return {2 * std::log(highest), std::pow(mean / highest, 2)};
}

/// The same for a whole curve.
FloodSize curve_size(const std::function<double(double aep)>& flood) {
  constexpr int kPoints = 150;
  std::vector<double> floods(kPoints);
  for (int i = 0; i < kPoints; ++i) floods[i] = flood((i + 0.5) / kPoints);
  return flood_size(std::move(floods));
}

FloodSize size_of_years(std::span<const float> flow_mm, std::span<const Year> years) {
  std::vector<double> maxima;
  for (const AnnualMaximum& each : highest_of_years(flow_mm, years)) maxima.push_back(each.value);
  return flood_size(std::move(maxima));
}

std::vector<Year> whole_gauged_years(std::span<const Year> years) {
  std::vector<Year> gauged;
  std::ranges::copy_if(years, std::back_inserter(gauged),
                       [](const Year& year) { return year.rain_usable && year.flow_usable; });
  return gauged;
}

/// One good model's run over all the weather.
struct Candidate {
  SoilModel model;
  FloodSize floods, gauged_floods;  ///< of all the years, and of those that are gauged
  double log_factor = 0;            ///< of the gauge's highest floods over its own
  double correlation = 0;

  [[nodiscard]] double scaled_size() const { return floods.size + log_factor; }
  [[nodiscard]] double flatness() const { return floods.flatness; }
};

std::vector<Candidate> run_candidates(const Weather& weather, std::span<const float> gauged_mm,
                                      std::span<const Year> years, std::span<const SoilModel> models) {
  const std::vector<std::vector<float>> flows = modelled_flows(weather, models);
  std::vector<Candidate> all;
  for (std::size_t i = 0; i < models.size(); ++i) {
    all.push_back({models[i], size_of_years(flows[i], years),
                   size_of_years(where_gauged(flows[i], gauged_mm), whole_gauged_years(years)),
                   std::log(gauged_over_modelled(weather, gauged_mm, flows[i])),
                   efficiency(paired_sums(gauged_mm, flows[i])).correlation});
  }
  return all;
}

template <class Value>
double mean_over_all(std::span<const Candidate> all, const Value& value) {
  double sum = 0;
  for (const Candidate& each : all) sum += std::invoke(value, each);
  return sum / static_cast<double>(all.size());
}

/// Of the better half, the one whose floods are most like the mean of all, in size and in flatness.
const Candidate& central_candidate(std::span<const Candidate> all) {
  const double size = mean_over_all(all, &Candidate::scaled_size), flatness = mean_over_all(all, &Candidate::flatness);
  return *std::ranges::min_element(all.first((all.size() + 1) / 2), {}, [&](const Candidate& each) {
    return std::hypot(each.scaled_size() - size, std::log(each.flatness() / flatness));
  });
}

/// What the gauge says by itself: an exponential fit to its three highest floods a year. NaN if it has too few.
double gauge_size(const Weather& weather, std::span<const float> gauged_mm) {
  constexpr double kFloodsPerYear = 3;
  const double years = gauged_years(weather, gauged_mm);
  const std::vector<float> floods = highest_floods(weather, gauged_mm, std::lround(kFloodsPerYear * years));
  if (floods.size() < 3) return kNan;
  const auto count = static_cast<double>(floods.size());
  const double scale = (std::accumulate(floods.begin(), floods.end(), 0.0) - count * floods.back()) / (count - 1);
  const auto flood = [&](double aep) {
    return std::max(floods.back() - scale / count + scale * std::log(count / years * ari_from_aep(aep)), 0.0);
  };
  return curve_size(flood).size;
}

/// The mean of the models' scaled floods. As far as they miss the gauged flow, and it is short, their factor is drawn
/// towards the usual one, and their floods towards those of the gauge alone.
double likeliest_size(const Weather& weather, std::span<const float> gauged_mm, std::span<const Candidate> all) {
  // Tuned. A model misses the showers that the rain gauges missed, so its highest floods are usually this much low. A
  // factor far from that has another cause, and is moved no further than one that is kFarFactor away.
  constexpr double kUsualLogFactor = 0.12, kFarFactor = 0.3;
  constexpr double kShortYears = 3, kGaugeWeight = 0.3;
  const double correlation = std::max(mean_over_all(all, &Candidate::correlation), 0.0);
  const double doubt = (1 - correlation * correlation) * std::min(kShortYears / gauged_years(weather, gauged_mm), 1.0);
  const double unusual = mean_over_all(all, &Candidate::log_factor) - kUsualLogFactor;
  const double size =
      mean_over_all(all, &Candidate::scaled_size) - doubt * std::clamp(unusual, -kFarFactor, kFarFactor);
  const double alone = gauge_size(weather, gauged_mm) + kUsualLogFactor;
  return std::isnan(alone) ? size : std::lerp(size, alone, kGaugeWeight * doubt);
}

/// The gauge's own annual maxima have no weight below five years, half at nine, and nine tenths at 49.
double weight_of_maxima(std::span<const Year> years) {
  const auto count = static_cast<double>(whole_gauged_years(years).size());
  return count < kSizeYears ? 0 : 1 - kSizeYears / (count + 1);
}

/// Moves the wanted floods towards the chosen model's, as corrected by those maxima.
FloodSize with_gauged_maxima(const FloodSize& wanted, const Candidate& chosen, std::span<const float> gauged_mm,
                             std::span<const Year> years) {
  const std::vector<Year> gauged_years = whole_gauged_years(years);
  const double weight = weight_of_maxima(years);
  if (weight == 0) return wanted;
  const FloodSize gauged = size_of_years(gauged_mm, gauged_years);
  return {std::lerp(wanted.size, chosen.floods.size + gauged.size - chosen.gauged_floods.size, weight),
          wanted.flatness * std::pow(gauged.flatness / chosen.gauged_floods.flatness, weight)};
}

/// Three times as long as the catchment takes to respond to a flood: in the two delay stores, and in the routing store,
/// whose outflow in a day is a quarter of its depth times the fourth power of its fullness.
double storm_duration_h(const Weather& weather, const Candidate& chosen) {
  constexpr double kResponses = 3, kShortestH = 6, kFewestSteps = 2, kLongestH = 240;
  const double hours = step_h(weather);
  const double flood_mm_day = std::exp(chosen.floods.size) * chosen.floods.flatness * 24 / hours;
  const double stored_mm = std::pow(4 * flood_mm_day * std::pow(chosen.model.routing_capacity_mm, 4), 0.2);
  const double response_h = 2 * chosen.model.delay_h + 24 * stored_mm / (5 * flood_mm_day);
  const double duration_h = std::clamp(kResponses * response_h, std::max(kShortestH, kFewestSteps * hours), kLongestH);
  return hours * static_cast<double>(steps_in(weather, duration_h));
}

/// The usual shape and the record's own, by L-moments (Hosking and Wallis, 1987), each weighted by its precision.
Normal likeliest_tail_shape(const RecordedStorms& recorded) {
  constexpr double kSdBetweenPlaces = 0.045;   // Papalexiou and Koutsoyiannis (2013)
  constexpr double kVarianceOfOneStorm = 1.2;  // of the estimate, near the usual shape
  const auto count = static_cast<double>(recorded.tail_size);
  double mean = 0, spread = 0;
  for (std::size_t i = 0; i < recorded.tail_size; ++i) {
    const double excess_mm = recorded.storms[i].depth_mm - recorded.storms[recorded.tail_size].depth_mm;
    mean += excess_mm;
    spread += excess_mm * (1 - 2 * static_cast<double>(i) / (count - 1));
  }
  if (!(spread > 0)) return {kUsualTailShape, kSdBetweenPlaces};
  const double own = std::clamp(2 - mean / spread, -0.5, 0.5);
  const double weight = count / (count + kVarianceOfOneStorm / std::pow(kSdBetweenPlaces, 2));
  return {std::lerp(kUsualTailShape, own, weight), kSdBetweenPlaces * std::sqrt(1 - weight)};
}

FrequencyCurve drawn_curve(const Scenario& scenario) {
  constexpr std::uint64_t kBlocks = 64;  // good to about 0.3% at these AEPs
  Simulator simulator(scenario);
  Histogram histogram;
  for (std::uint64_t block = 0; block < kBlocks; ++block) {
    simulator.draw(block);
    simulator.route();
    histogram.add(block * kBlockEvents, simulator.block()[Quantity::peak], simulator.block()[Quantity::weight], 0);
  }
  return FrequencyCurve(histogram);
}

/// Gives the scenario the clustering that makes its curve as flat as the run's annual maxima, and returns the factor
/// that makes it as high. A short run says little, and moves them only part of the way.
double match_run(Scenario& scenario, const FloodSize& run, double run_years) {
  // Tuned: the years of a run that move each half of the way. Fewer would follow the luck of its few largest floods.
  constexpr double kYearsForFactor = 10, kYearsForClustering = 20;
  constexpr double kLeastClustering = -0.5, kMostClustering = 3;
  constexpr int kHalvings = 12;
  const auto trust = [&](double half_years) { return run_years / (run_years + half_years); };
  const double unit = m3s_per_mm(scenario.catchment.area_km2, step_h(*scenario.continuous.value().weather));
  const FrequencyCurve curve = drawn_curve(scenario);
  const auto drawn_with = [&](double clustering) {
    scenario.simulation.clustering = clustering;
    return curve_size([&](double aep) { return curve.value(event_probability(scenario.simulation, aep)) / unit; });
  };
  double low = kLeastClustering, high = kMostClustering;
  for (int i = 0; i < kHalvings; ++i) {
    const double middle = (low + high) / 2;
    (drawn_with(middle).flatness > run.flatness ? low : high) = middle;
  }
  return std::exp(trust(kYearsForFactor) * (run.size - drawn_with(trust(kYearsForClustering) * low).size));
}

}  // namespace

ScaledCatchment scale_to_gauge(const std::shared_ptr<const Weather>& weather, double area_km2,
                               std::span<const float> gauged_mm, std::span<const Year> years,
                               std::span<const SoilModel> models) {
  const std::vector<Candidate> all = run_candidates(*weather, gauged_mm, years, models);
  const Candidate& chosen = central_candidate(all);
  const FloodSize wanted =
      with_gauged_maxima({likeliest_size(*weather, gauged_mm, all), chosen.floods.flatness}, chosen, gauged_mm, years);
  Scenario scenario{.simulation = {.series = Series::partial, .events_per_year = kStormsKeptPerYear},
                    .catchment = {.area_km2 = area_km2},
                    .storm = {.duration_h = storm_duration_h(*weather, chosen)}};
  ContinuousCatchment& catchment = scenario.continuous.emplace(ContinuousCatchment{weather, chosen.model});
  const Normal shape = likeliest_tail_shape(recorded_storms(scenario));
  catchment.tail_shape = shape.mean;
  const auto run_years = static_cast<double>(std::ranges::count(years, true, &Year::rain_usable));
  catchment.event_factor = match_run(scenario, {chosen.floods.size, wanted.flatness}, run_years);
  catchment.peak_factor = std::exp(wanted.size - chosen.floods.size);

  // The models differ in size only as far as they, and not the gauge's maxima, have set it.
  const double mean_size = mean_over_all(all, &Candidate::scaled_size), weight = 1 - weight_of_maxima(years);
  std::vector<GoodModel> good(all.size());
  std::ranges::transform(all, good.begin(), [&](const Candidate& each) {
    const double own = &each == &chosen ? 0 : weight * (each.scaled_size() - mean_size);
    return GoodModel{each.model, std::exp(wanted.size + own - each.floods.size)};
  });
  return {std::move(scenario), std::move(good), mean_over_all(all, &Candidate::correlation), wanted.flatness, shape.sd};
}

}  // namespace spate
