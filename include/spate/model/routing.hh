// Routings, which turn excess into flow at the outlet. Every store starts empty.
#pragma once

#include <cstddef>
#include <string>
#include <variant>
#include <vector>

#include "spate/model/scs_shape.hh"
#include "spate/stats/distribution.hh"

namespace spate {

/// Two parallel cascades, each of two equal linear reservoirs.
struct WackermannRouting {
  Distribution split = 0.0;  ///< the share that goes through k1_h
  Distribution k1_h = 1.0;
  Distribution k2_h = 1.0;
  bool operator==(const WackermannRouting&) const = default;
};

/// dS/dt = inflow − Q with S = k·Q^m, for Q in m³/s and t in hours. m lies in [0.2, 1].
struct NonlinearStorageRouting {
  Distribution k = 1.0;
  Distribution m = 1.0;
  bool operator==(const NonlinearStorageRouting&) const = default;
};

inline constexpr std::size_t kMostGauges = 32;
inline constexpr std::size_t kMostZones = 64;

/// Translation by a time-area curve, then one linear reservoir.
struct ClarkRouting {
  Distribution concentration_h = 1.0;
  Distribution storage_h = 1.0;
  /// The share of the area within each share of `concentration_h`, straight between; both empty for the default curve.
  std::vector<double> time, area;
  std::vector<std::string> gauges;  ///< empty for plain Clark
  /// [zone][gauge]: Thiessen weights, summing to 1, for bands of equal travel time, nearest the outlet first.
  std::vector<std::vector<double>> zone_weights;
  bool operator==(const ClarkRouting&) const = default;
};

/// A unit hydrograph with unit volume and a time to peak of 0.6·concentration_h. With pulses, Saf's discrete form.
struct ScsRouting {
  ScsShape shape = ScsShape::triangular;
  Distribution concentration_h = 1.0;
  bool operator==(const ScsRouting&) const = default;
};

using Routing = std::variant<WackermannRouting, NonlinearStorageRouting, ClarkRouting, ScsRouting>;

/// Clark and SCS routing treat a storm as lasting at most this many times of concentration, by lengthening that time.
inline constexpr double kMostConcentrations = 1e4;

/// The share of the area whose travel time is at most `fraction` of the time of concentration.
double area_within(const ClarkRouting& clark, double fraction);

/// The greatest slope of the time-area curve. Past kSteepestTimeArea, the peak of a very short burst may be rounded
/// off.
double steepest_slope(const ClarkRouting& clark);
inline constexpr double kSteepestTimeArea = 12;

/// Each zone's share of the area. A routing without zones has one.
std::vector<double> zone_areas(const Routing& routing);

/// Kirpich's time of concentration.
double kirpich_h(double channel_length_km, double slope);

/// peak = direct peak × (1 + peak_fraction) + flow_m3s.
struct Baseflow {
  Distribution flow_m3s = 0.0;
  Distribution peak_fraction = 0.0;
  bool operator==(const Baseflow&) const = default;
};

/// Ignar and Bogardi's (1993) equations 2.8 to 2.10, fitted to 13 Polish catchments.
WackermannRouting wackermann_ignar_1993(double channel_length_km, double slope);

}  // namespace spate
