// Builds the flood wave of an ungauged basin (model/flood_wave.hh) from given peaks or from a result, and finds the
// design storm that has its volume.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "spate/case/document.hh"
#include "spate/model/flood_wave.hh"
#include "spate/workflows/number_option.hh"
#include "spate/workflows/scenario_choice.hh"

namespace spate {

inline constexpr NumberOption kWaveAreaOption{"area_km2", 1e-3, 1e7};
inline constexpr NumberOption kWavePeakOption{"peak_m3s", 0, 1e7};
inline constexpr NumberOption kWaveMedianPeakOption{"median_peak_m3s", 0, 1e7};

struct WaveOptions {
  std::optional<double> area_km2;
  std::optional<double> peak_m3s;
  std::optional<double> median_peak_m3s;        ///< Q50, the peak with AEP 0.5
  std::optional<std::filesystem::path> result;  ///< of a run, for those of the three that are not given
  std::optional<CaseDocument>
      match_duration;                   ///< the case whose storm is matched. It gives the area, if nothing else does
  double aep = 0.01;                    ///< of the result's peak and of the matched storm
  std::optional<std::string> scenario;  ///< of both, as `choose_scenario` takes it
  bool rows_wanted = false;             ///< to tabulate the waves with `wave_flow_m3s`
  std::optional<double> step_h;         ///< of the rows; by default one that keeps the volume
};

/// A scenario of the result or of the case.
struct WaveSource {
  std::string title;
  ChosenScenario chosen;
};

/// The shortest design storm whose direct runoff is the central wave's whole volume.
struct MatchedStorm {
  double duration_h = 0;
  double depth_mm = 0;
  double volume_m3 = 0;
  double peak_m3s = 0;
};

struct BuiltWaves {
  double area_km2 = 0;
  FloodWave low, central, high;
  std::optional<WaveSource> from_result, from_case;
  std::optional<MatchedStorm> match;
  double step_h = 0;  ///< with `rows`, from time 0 to the end of the high wave; both 0 unless rows are wanted
  std::size_t rows = 0;
  std::vector<std::filesystem::path> inputs;  ///< the files that were read, which no output should replace
  Warnings warnings;
  std::optional<double> averaging_h;  ///< if the floods taken from the result are means over so many hours
};

/// Throws InputError: with fault::kMissing and no place if nothing gives one of the three numbers, and with
/// fault::kNoSolution if no storm of the case has the wave's volume.
BuiltWaves build_waves(WaveOptions options);

}  // namespace spate
