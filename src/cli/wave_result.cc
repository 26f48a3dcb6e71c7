// A flood wave's numbers from a result.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "spate/core/error.hh"
#include "spate/core/units.hh"
#include "spate/store/result_file.hh"
#include "wave_sources.hh"

namespace spate::cli {
namespace {

/// Linear in ln ARI between the stored points, and NaN beyond them.
double peak_on_curve(const StoredCurve& curve, double aep) {
  if (curve.aep.empty() || aep > curve.aep.front() || aep < curve.aep.back()) return kNan;
  std::vector<double> log_ari;
  log_ari.reserve(curve.aep.size());
  for (const double point : curve.aep) log_ari.push_back(std::log(ari_from_aep(point)));
  return interpolate(log_ari, curve.peak_m3s, std::log(ari_from_aep(aep)));
}

}  // namespace

void take_from_result(WaveSource& source, const Arguments& arguments) {
  const std::string& path = arguments.one("RESULT");
  const ResultReader result(path);
  const ResultHeader& header = result.header();
  const bool conditional = header.series == Series::conditional;
  std::vector<std::string> labels;
  result.each_scenario([&](const StoredScenario& each) { labels.push_back(each.label); });
  const ChosenScenario chosen = choose_scenario(arguments, labels.size(), [&](std::size_t i) { return labels[i]; });
  const StoredScenario scenario = result.scenario(chosen.number);

  const auto flood = [&](double aep, std::string_view option) {
    const auto place = static_cast<std::size_t>(std::ranges::find(header.aep, aep) - header.aep.begin());
    const bool listed = place < header.aep.size();
    const double peak_m3s = listed ? scenario.peak_m3s.value[place] : peak_on_curve(result.curve(chosen.number), aep);
    if (!std::isfinite(peak_m3s)) {
      throw InputError(
          path, fmt::format("its curve does not reach AEP {:g}; run the case with that in simulation.aep{}, or give {}",
                            aep, conditional ? "" : " and enough events", option));
    }
    if (listed && std::isnan(scenario.peak_m3s.lower[place])) {
      source.warnings.push_back(fmt::format("the flood at AEP {:g} has not converged; run more events", aep));
    } else if (!listed && conditional) {
      source.warnings.push_back(
          fmt::format("the flood at AEP {:g} is interpolated between the few AEPs of the run", aep));
    }
    return peak_m3s;
  };
  if (!source.peak_m3s) source.peak_m3s = flood(source.aep, "--peak-m3s");
  if (!source.median_peak_m3s) source.median_peak_m3s = flood(0.5, "--median-peak-m3s");
  if (!source.area_km2) source.area_km2 = result.area_km2(chosen.number);

  source.heading = title_lines(header.title, chosen);
  source.scenario = chosen;
  source.inputs.emplace_back(path);
  append(source.warnings, header.warnings);
  if (conditional)
    source.warnings.emplace_back(
        "the result is a conditional series, so its AEPs are those of the rain and not of the flood");
}

}  // namespace spate::cli
