// Conversions between the project's units: hours, mm, km² and m³/s; AEP and ARI.
#pragma once

#include <cmath>

namespace spate {

inline constexpr double kMeanYearH = 365.25 * 24;

/// The flow in m³/s of 1 mm/h over a catchment.
constexpr double m3s_per_mm_h(double area_km2) { return area_km2 / 3.6; }

/// The mean flow in m³/s of 1 mm in a step.
constexpr double m3s_per_mm(double area_km2, double step_h) { return m3s_per_mm_h(area_km2) / step_h; }

/// The volume in m³ of 1 mm over a catchment.
constexpr double m3_per_mm(double area_km2) { return area_km2 * 1000.0; }

/// A cubic foot is exactly 0.3048³ m³.
inline constexpr double kM3sPerCfs = 0.028316846592;

inline double ari_from_aep(double aep) { return -1.0 / std::log1p(-aep); }
inline double aep_from_ari(double ari_years) { return -std::expm1(-1.0 / ari_years); }

}  // namespace spate
