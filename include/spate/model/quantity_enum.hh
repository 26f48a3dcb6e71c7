// The numbers of an event's values, which are their columns in a block of events.
#pragma once

#include <cstddef>

namespace spate {

inline constexpr std::size_t kMostGauges = 32;

/// Checkpoints store these numbers, and reports follow their order. So a new quantity goes last, before `count`.
enum class Quantity : std::size_t {
  weight,
  rain_ari_years,
  duration_h,
  pulses,
  depth_factor,
  areal_factor,
  warming_c,
  percent_per_degree,
  warming_factor,
  formula_k,
  formula_x,
  formula_c,
  formula_n,
  depth_mm,
  alpha,
  beta,
  alpha_z,
  beta_z,
  log_correlation,
  pattern_pick,
  pattern_row,
  curve_number,
  abstraction_ratio,
  retention_log_sd,
  retention_z,
  retention_mm,
  initial_mm,
  initial_loss_mm,
  continuing_mm_h,
  rate_mm_h,
  split,
  k1_h,
  k2_h,
  storage_k,
  storage_m,
  concentration_h,
  storage_h,
  baseflow_m3s,
  peak_fraction,
  excess_mm,
  peak,
  first_gauge_factor,
  last_gauge_factor = first_gauge_factor + kMostGauges - 1,
  conductivity_mm_h,
  suction_mm,
  moisture_deficit,
  state_pick,
  pattern_storm,
  state_storm,
  snow_mm,
  soil_mm,
  routing_store_mm,
  count
};

/// The factor on the depth at a gauge, counted from 0.
constexpr Quantity gauge_factor(std::size_t gauge) {
  return static_cast<Quantity>(static_cast<std::size_t>(Quantity::first_gauge_factor) + gauge);
}

inline constexpr std::size_t kQuantityCount = static_cast<std::size_t>(Quantity::count);

}  // namespace spate
