// Where a flood wave's numbers come from, and the storm that it is matched with.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "spate/core/diagnostic.hh"
#include "inputs.hh"

namespace spate::cli {

struct WaveSource {
  std::optional<double> area_km2, peak_m3s, median_peak_m3s;
  double aep = 0.01;
  std::string heading;  ///< whole lines
  std::optional<ChosenScenario> scenario;
  std::vector<std::filesystem::path> inputs;
  Warnings warnings;
};

/// Fills in what the options left open from the result that RESULT names.
void take_from_result(WaveSource& source, const Arguments& arguments);

/// The design storm with the wave's whole volume.
struct Match {
  double duration_h = 0;
  double depth_mm = 0;
  double volume_m3 = 0;
  double peak_m3s = 0;
};

/// The case of --match-duration.
class Matcher {
 public:
  /// Gives `source` the case's area if it has none.
  Matcher(WaveSource& source, const Arguments& arguments);

  /// Throws InputError if no duration that the case allows gives this volume.
  [[nodiscard]] Match match(double volume_m3) const;

 private:
  [[nodiscard]] std::vector<double> durations_h() const;
  [[nodiscard]] bool allows(double duration_h) const;
  [[nodiscard]] Match storm(double duration_h) const;

  std::string path_;
  std::vector<std::string> settings_;
  double aep_;
  Scenario scenario_;
};

}  // namespace spate::cli
