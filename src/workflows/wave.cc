#include "spate/workflows/wave.hh"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "spate/core/error.hh"
#include "spate/core/text.hh"
#include "spate/core/units.hh"
#include "spate/store/result_file.hh"
#include "workflows/storm_match.hh"

namespace spate {
namespace {

/// About as many as a spreadsheet holds.
constexpr double kMostWaveRows = 1e6;

/// Volumes and areas that differ by less than this share count as the same. It is the bound on the error of a time
/// step.
constexpr double kWaveTolerance = 0.005;

/// Linear in ln ARI between the stored points, and NaN beyond them.
double peak_on_curve(const StoredCurve& curve, double aep) {
  if (curve.aep.empty() || aep > curve.aep.front() || aep < curve.aep.back()) return kNan;
  std::vector<double> log_ari;
  log_ari.reserve(curve.aep.size());
  for (const double point : curve.aep) log_ari.push_back(std::log(ari_from_aep(point)));
  return interpolate(log_ari, curve.peak_m3s, std::log(ari_from_aep(aep)));
}

/// Fills in the numbers that the options leave open.
void take_from_result(const std::filesystem::path& path, WaveOptions& options, BuiltWaves& waves) {
  const ResultReader result(path);
  const ResultHeader& header = result.header();
  const bool conditional = header.series == Series::conditional;
  std::vector<std::string> labels;
  result.each_scenario([&](const StoredScenario& each) { labels.push_back(each.label); });
  const ChosenScenario chosen =
      choose_scenario(options.scenario, labels.size(), [&](std::size_t i) { return labels[i]; });
  const StoredScenario scenario = result.scenario(chosen.number);
  const Estimates& peaks = scenario.peak_m3s;

  const auto flood = [&](double aep, const NumberOption& option) {
    const auto place = static_cast<std::size_t>(std::ranges::find(header.aep, aep) - header.aep.begin());
    const bool listed = place < header.aep.size();
    const double peak_m3s = listed ? peaks.value[place] : peak_on_curve(result.curve(chosen.number), aep);
    if (!std::isfinite(peak_m3s)) {
      throw InputError(
          fault::kTooFew, path.string(),
          fmt::format("its curve does not reach AEP {:g}; run the case with that in simulation.aep{}, or give {}", aep,
                      conditional ? "" : " and enough events", option_name(option.name)));
    }
    if (listed && std::isnan(peaks.lower[place])) {
      waves.warnings.add("unconverged-flood", "",
                         fmt::format("the flood at AEP {:g} has not converged; run more events", aep));
    } else if (!listed && conditional) {
      waves.warnings.add("interpolated-flood", "",
                         fmt::format("the flood at AEP {:g} is interpolated between the few AEPs of the run", aep));
    }
    waves.averaging_h = scenario.averaging_h;
    return peak_m3s;
  };
  if (!options.peak_m3s) options.peak_m3s = flood(options.aep, kWavePeakOption);
  if (!options.median_peak_m3s) options.median_peak_m3s = flood(0.5, kWaveMedianPeakOption);
  if (!options.area_km2) options.area_km2 = result.area_km2(chosen.number);

  waves.from_result = {header.title, chosen};
  waves.inputs.push_back(path);
  waves.warnings.add_all(header.warnings);
  if (waves.averaging_h) {
    waves.warnings.add("wave-of-means", "",
                       fmt::format("the formula is for peaks, and was given the result's {} flows; for a design wave, "
                                   "run the case with continuous.instantaneous_factor, or give {} and {}",
                                   mean_over(*waves.averaging_h), option_name(kWavePeakOption.name),
                                   option_name(kWaveMedianPeakOption.name)));
  }
  if (conditional) {
    waves.warnings.add("conditional-result", "",
                       "the result is a conditional series, so its AEPs are those of the rain and not of the flood");
  }
}

/// A case set beside a result need not have the result's sweeps.
ChosenScenario scenario_to_match(const Study& study, const WaveOptions& options,
                                 const std::optional<WaveSource>& stored) {
  if (stored) {
    const std::size_t count = scenario_count(study);
    const std::size_t number = stored->chosen.number;
    if (count == 1) return {0, 1, label(study, 0)};
    if (number < count && label(study, number) == stored->chosen.label) return {number, count, stored->chosen.label};
  }
  return choose_scenario(options.scenario, study);
}

/// Returns the scenario to match, and fills in its area if the options leave that open.
Scenario take_from_case(const Case& input, WaveOptions& options, BuiltWaves& waves) {
  const ChosenScenario chosen = scenario_to_match(input.study, options, waves.from_result);
  Scenario scenario = input.study.scenario(chosen.number);
  require_event_model(scenario, "matching a storm to the wave");
  waves.from_case = {input.study.title, chosen};
  std::ranges::copy(input_paths(input), std::back_inserter(waves.inputs));
  waves.warnings.add_all(input.warnings);
  waves.warnings.add_all(extrapolation_warnings(scenario, ari_from_aep(options.aep)));

  const double area_km2 = scenario.catchment.area_km2;
  if (!options.area_km2) options.area_km2 = area_km2;
  if (std::abs(*options.area_km2 / area_km2 - 1) > kWaveTolerance) {
    waves.warnings.add(
        "other-area", "",
        fmt::format("the wave is for {:g} km², but the case to match has {:g} km²", *options.area_km2, area_km2));
  }
  return scenario;
}

void shape_waves(const WaveOptions& options, BuiltWaves& waves) {
  if (!options.area_km2 || !options.peak_m3s || !options.median_peak_m3s) {
    std::vector<std::string> missing;
    if (!options.area_km2) missing.push_back(option_name(kWaveAreaOption.name));
    if (!options.peak_m3s) missing.push_back(option_name(kWavePeakOption.name));
    if (!options.median_peak_m3s) missing.push_back(option_name(kWaveMedianPeakOption.name));
    throw InputError(fault::kMissing, "",
                     fmt::format("give {}, or a result of `spate run`", fmt::join(missing, " and ")));
  }
  waves.area_km2 = *options.area_km2;
  if (waves.area_km2 < kLeastWaveAreaKm2 || waves.area_km2 > kMostWaveAreaKm2) {
    waves.warnings.add("wave-formula-range", "",
                       fmt::format("{:g} km² is outside the {:g} to {:g} km² for which the formula holds",
                                   waves.area_km2, kLeastWaveAreaKm2, kMostWaveAreaKm2));
  }
  waves.central = flood_wave(waves.area_km2, *options.peak_m3s, *options.median_peak_m3s, WaveVariant::central);
  waves.low = flood_wave(waves.area_km2, *options.peak_m3s, *options.median_peak_m3s, WaveVariant::low);
  waves.high = flood_wave(waves.area_km2, *options.peak_m3s, *options.median_peak_m3s, WaveVariant::high);
}

/// The largest share by which rows at this step miss a wave's volume above Q50.
double worst_row_error(const BuiltWaves& waves, double step_h) {
  const auto error = [&](const FloodWave& wave) { return std::abs(share_held(wave, step_h) - 1); };
  return std::max({error(waves.central), error(waves.low), error(waves.high)});
}

/// The longest power of ten that draws the rise smoothly and holds each wave's volume.
double default_wave_step_h(const BuiltWaves& waves) {
  constexpr double kLeastRowsInRise = 50;
  constexpr double kWantedError = 0.001;  // well inside the tolerance
  double step_h = std::pow(10, std::floor(std::log10(waves.low.time_to_peak_h / kLeastRowsInRise)));
  while (worst_row_error(waves, step_h) > kWantedError && waves.high.duration_h / step_h < kMostWaveRows / 10)
    step_h /= 10;
  return step_h;
}

void choose_wave_rows(std::optional<double> step_h, BuiltWaves& waves) {
  waves.step_h = step_h ? *step_h : default_wave_step_h(waves);
  const double steps = std::ceil(waves.high.duration_h / waves.step_h);
  if (steps > kMostWaveRows) {
    constexpr double kAboveRounding = 1.1;  // so that the two digits shown will do
    throw InputError(fault::kTooLarge, option_name("step_h"),
                     fmt::format("gives more than a million rows; take {:.2g} h or more",
                                 kAboveRounding * waves.high.duration_h / kMostWaveRows));
  }
  waves.rows = static_cast<std::size_t>(steps) + 1;
  if (const double error = worst_row_error(waves, waves.step_h); error > kWaveTolerance) {
    waves.warnings.add(
        "rows-miss-volume", "",
        fmt::format("the rows, {:g} h apart, miss the volume above Q50 by up to {:.1f}%; give a shorter {}",
                    waves.step_h, 100 * error, option_name("step_h")));
  }
}

}  // namespace

BuiltWaves build_waves(WaveOptions options) {
  kWaveAreaOption.check(options.area_km2);
  kWavePeakOption.check(options.peak_m3s);
  kWaveMedianPeakOption.check(options.median_peak_m3s);
  kAepOption.check(options.aep);
  kStepOption.check(options.step_h);

  BuiltWaves waves;
  if (options.result) take_from_result(*options.result, options, waves);
  std::optional<Scenario> scenario;
  if (options.match_duration) scenario = take_from_case(options.match_duration->validate(), options, waves);
  shape_waves(options, waves);
  if (scenario) {
    const MatchedStorm& match =
        waves.match.emplace(match_storm(*options.match_duration, *scenario, options.aep, waves.central.volume_m3));
    if (std::abs(match.volume_m3 / waves.central.volume_m3 - 1) > kWaveTolerance) {
      waves.warnings.add("volume-jumps", "",
                         fmt::format("the storm's volume jumps past the wave's at {} h, where its pattern changes",
                                     rounded(match.duration_h)));
    }
  }
  if (options.rows_wanted) choose_wave_rows(options.step_h, waves);
  return waves;
}

}  // namespace spate
