// The slow, obvious version of a continuous catchment, in double precision. It shares nothing with the kernels but the
// drawn values.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "reference/reference.hh"
#include "spate/model/scenario.hh"

namespace spate::reference {

/// In mm.
struct Wetness {
  std::array<double, 5> snow{};
  double soil = 0, first = 0, second = 0, routing = 0;
  double outflow = 0;  ///< in the step before
};

/// For each step from the first that was asked for.
struct SoilRun {
  std::vector<double> water_mm, demand_mm, flow_mm;
  std::vector<Wetness> before;
};

/// From step `first` to the end, after the two years before it.
SoilRun soil_run(const Weather& weather, const SoilModel& model, std::size_t first = 0);

struct DrawnFlood {
  std::size_t pattern, state;  ///< places among the storms, the deepest first
  double depth_mm, excess_mm, peak_m3s;
};

/// The storms of a continuous scenario's record, and the floods that are drawn from them.
class StormRecord {
 public:
  explicit StormRecord(const Scenario& scenario);
  [[nodiscard]] DrawnFlood flood(const Drawn& drawn) const;

 private:
  struct Kept {
    std::size_t step;
    double depth_mm;
  };

  /// That which so many of the record's storms pass.
  [[nodiscard]] double depth_passed_by(double storms) const;
  /// Those within 30 days of this one in the year, the earliest first.
  [[nodiscard]] std::vector<std::size_t> season_of(std::size_t storm) const;

  ContinuousCatchment catchment_;
  double area_km2_, step_h_, years_;
  std::size_t storm_steps_, event_steps_;
  SoilRun run_;
  std::vector<Kept> storms_;
};

}  // namespace spate::reference
