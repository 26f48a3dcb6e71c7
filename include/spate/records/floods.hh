// Recorded floods: their direct runoff over a straight baseflow line, and the loss that closes their volume.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "spate/records/record.hh"
#include "spate/records/router.hh"

namespace spate {

/// Every series starts with the stretch, and places count from there.
struct Flood {
  Stretch stretch;
  RecordedRain rain;  ///< to the last wet step
  bool flow_is_mean = false;
  double area_km2 = 1;
  std::size_t rise = 0;  ///< where the baseflow line starts: the lowest flow before the peak
  std::size_t peak = 0;  ///< of the direct runoff
  std::vector<double> baseflow_m3s, direct_m3s;
  double direct_mm = 0;
};

/// Splits the record's flow into baseflow and direct runoff. The stretch runs from the start of the storm to the end of
/// its runoff, and has no gap.
Flood separate_flood(const Record& record, Stretch stretch, double area_km2);

/// The same, with a baseflow line that starts `rise` steps into the stretch.
Flood separate_flood_at(const Record& record, Stretch stretch, double area_km2, std::size_t rise);

/// What lies above the straight line from the flow at `rise` to the last flow. Zero before `rise`.
std::vector<double> above_line(std::span<const double> flow_m3s, std::size_t rise);

/// The depth over the flood's catchment of a flow in its steps.
double depth_mm(const Flood& flood, std::span<const double> flow_m3s);

/// The rain on the whole catchment in each step: with zones, weighted by their gauges and areas.
std::vector<double> catchment_rain_mm(const Scenario& scenario, const Flood& flood);

/// The first step in which direct runoff passes the threshold, by default Rahman's; the peak, if none does.
std::size_t runoff_start(const Flood& flood, double threshold_mm_h = 0.01);

/// What one flood lost.
struct FloodLoss {
  double initial_mm = 0;  ///< of an initial and continuing loss; otherwise unused
  double value = 0;       ///< of the parameter that closes the volume, such as the φ-index
};

/// The parameter that closes a flood's volume: the curve number or a rate in mm/h.
Quantity closing_quantity(const Loss& loss);

/// The loss of the scenario's method that leaves an excess of `flood.direct_mm`; no loss, if even that leaves less.
FloodLoss closing_loss(const Scenario& scenario, const Flood& flood, double initial_mm = 0);

/// The same value for any `runoff_mm(value)` that ends at zero as the loss grows, though it may rise at first.
double closing_value(const Loss& loss, const Flood& flood, const std::function<double(double)>& runoff_mm);

/// The scenario for routing a recorded flood, whose initial loss is a whole storm's and is not reduced for a core.
Scenario for_floods(Scenario scenario);

/// The median; NaN for no values.
double median_of(std::vector<double> values);

}  // namespace spate
