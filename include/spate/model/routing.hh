// Routings, which turn excess into flow at the outlet. Every store starts empty.
#pragma once

#include <cstddef>
#include <string>
#include <variant>
#include <vector>

#include "spate/model/schema.hh"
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

/// Kirpich's time of concentration in hours, for the main channel's length and its slope in m/m.
double kirpich_h(double channel_length_km, double slope);

/// peak = direct peak × (1 + peak_fraction) + flow_m3s.
struct Baseflow {
  Distribution flow_m3s = 0.0;
  Distribution peak_fraction = 0.0;
  bool operator==(const Baseflow&) const = default;
};

/// Ignar and Bogardi's (1993) equations 2.8 to 2.10, fitted to 13 Polish catchments.
WackermannRouting wackermann_ignar_1993(double channel_length_km, double slope);

namespace schema {

template <>
struct Method<WackermannRouting> {
  static constexpr std::string_view kWord = "wackermann";
  static constexpr auto kParameters = std::to_array<Member<WackermannRouting>>({
      {&WackermannRouting::split,
       {{"split", "1", exactly(0, 1), kNoDefault, "the share through the first cascade"},
        {Quantity::split, kRouting3, "share of the excess through the first cascade"}}},
      {&WackermannRouting::k1_h,
       {{"k1_h", "h", kHours, kNoDefault, "the storage time of the first cascade"},
        {Quantity::k1_h, kRouting2, "storage time of the first cascade"}}},
      {&WackermannRouting::k2_h,
       {{"k2_h", "h", kHours, kNoDefault, "the storage time of the second cascade"},
        {Quantity::k2_h, kRouting1, "storage time of the second cascade"}}},
  });
};

template <>
struct Method<NonlinearStorageRouting> {
  static constexpr std::string_view kWord = "nonlinear-storage";
  static constexpr auto kParameters = std::to_array<Member<NonlinearStorageRouting>>({
      {&NonlinearStorageRouting::k,
       {{"k", "1", positive(0.001, 1e6), kNoDefault, "k in the storage k·Q^m"},
        {Quantity::storage_k, kRouting1, "storage coefficient, for flow in m3/s and time in h"}}},
      {&NonlinearStorageRouting::m,
       {{"m", "1", exactly(0.2, 1), kNoDefault, "m in the storage k·Q^m"},
        {Quantity::storage_m, kRouting2, "storage exponent"}}},
  });
};

inline constexpr Parameter kConcentration{
    {"concentration_h", "h", kHours, kNoDefault, "the time of concentration", "kirpich"},
    {Quantity::concentration_h, kRouting1, "time of concentration"}};

template <>
struct Method<ClarkRouting> {
  static constexpr std::string_view kWord = "clark";
  static constexpr auto kParameters = std::to_array<Member<ClarkRouting>>({
      {&ClarkRouting::concentration_h, kConcentration},
      {&ClarkRouting::storage_h,
       {{"storage_h", "h", kHours, kNoDefault, "the storage time of the linear reservoir"},
        {Quantity::storage_h, kRouting2, "storage time of the linear reservoir"}}},
  });
};

template <>
struct Method<ScsRouting> {
  static constexpr std::string_view kWord = "scs";
  static constexpr auto kParameters = std::to_array<Member<ScsRouting>>({
      {&ScsRouting::concentration_h, kConcentration},
  });
};

template <>
struct Method<Baseflow> {
  static constexpr std::string_view kWord{};
  static constexpr auto kParameters = std::to_array<Member<Baseflow>>({
      {&Baseflow::flow_m3s,
       {{"flow_m3s", "m3 s-1", positive(0, 1e6), 0, "a steady baseflow"},
        {Quantity::baseflow_m3s, kBaseflow1, "baseflow", "baseflow_m3s"}}},
      {&Baseflow::peak_fraction,
       {{"peak_fraction", "1", positive(0, 100), 0, "baseflow as a share of the direct peak"},
        {Quantity::peak_fraction, kBaseflow2, "baseflow as a share of the direct peak"}}},
  });
};

}  // namespace schema
}  // namespace spate
