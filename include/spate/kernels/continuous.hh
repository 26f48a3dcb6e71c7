// Runs the soil model through a record of weather. Each run first warms up on the two years before it, and the record's
// first two years stand in for those that it lacks.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "spate/kernels/targets.hh"
#include "spate/model/continuous.hh"
#include "spate/stats/efficiency.hh"

namespace spate {

/// The water in the catchment at one time.
struct CatchmentState {
  float snow_mm = 0;
  float soil_mm = 0;
  float first_delay_mm = 0, second_delay_mm = 0;
  float routing_mm = 0;
  float outflow_mm = 0;  ///< in the step before, and before the lag
};

/// What reaches the soil, and what becomes of it: water + exchange = evaporation + flow + stored.
struct ModelBalance {
  double water_mm = 0;     ///< rain and snowmelt
  double exchange_mm = 0;  ///< negative for a loss to groundwater
  double evaporation_mm = 0;
  double flow_mm = 0;    ///< before the lag and any factor
  double stored_mm = 0;  ///< the gain of the soil, the delay stores and the routing store
};

/// One value for each step of the weather.
struct ModelRun {
  std::vector<float> water_mm;        ///< rain and snowmelt
  std::vector<float> evaporation_mm;  ///< potential, after its factor
  std::vector<float> flow_mm;
  std::vector<CatchmentState> before;
  ModelBalance balance;
};

ModelRun run_model(const Weather& weather, const SoilModel& model, std::uint64_t targets = supported_targets());

/// The flow alone, as [model][step], of models that run side by side.
std::vector<std::vector<float>> modelled_flows(const Weather& weather, std::span<const SoilModel> models,
                                               std::uint64_t targets = supported_targets());

/// A model's flow against the gauge's: step by step, and by the highest flow of each period.
struct FlowSums {
  PairedSums steps, maxima;
};

/// `gauged_mm` has a value for each step, and NaN where it is not to be compared. Only the gauged stretch is run.
std::vector<FlowSums> compare_flows(const Weather& weather, std::span<const SoilModel> models,
                                    std::span<const float> gauged_mm, std::size_t period_steps,
                                    std::uint64_t targets = supported_targets());

}  // namespace spate
