// Draws storms and turns them into floods, a block of events at a time.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "spate/kernels/block.hh"
#include "spate/kernels/recorded_storms.hh"
#include "spate/kernels/targets.hh"

namespace spate {

/// Direct runoff at times 0, step_h, 2·step_h, … from the start of the storm until the stores have emptied.
struct Hydrograph {
  double step_h = 0;
  std::vector<double> flow_m3s;
  /// Over the catchment in the step that ends at each time, so the first is zero. As long as the flow.
  std::vector<double> rain_mm, excess_mm;
};

/// An event of a continuous catchment, in the steps of its weather. Each flow is the mean of the step that ends at its
/// time, less the flow before the storm, so it may be negative. Rain includes snowmelt.
struct StormTrace {
  Hydrograph hydrograph;
  ModelBalance balance;
  double time_to_peak_h = 0;
};

/// Holds one scenario and the scratch space to run it. An event's values depend on the scenario and the event's
/// number alone.
class Simulator {
 public:
  /// Runs on the best of `targets`.
  explicit Simulator(const Scenario& scenario, std::uint64_t targets = supported_targets());
  ~Simulator();
  Simulator(const Simulator&) = delete;
  Simulator& operator=(const Simulator&) = delete;

  /// Changes the scenario, keeping the tables that the new one shares with the old. A continuous catchment is run over
  /// all its weather, unless the old one had the same run.
  void load(const Scenario& scenario);

  /// Until the next load, also draws these, which come from `element_variables` for named elements.
  void add_variables(std::span<const Variable> more);

  /// Draws every parameter of the events of a block, and their rain's rarity unless the series is conditional.
  void draw(std::uint64_t block_number);

  /// In place of a draw, gives every parameter its median.
  void fix_at_medians();

  /// Replaces a parameter's values: with one for all events, or with one for each of the first events.
  void fix(Quantity quantity, double value);
  void vary(Quantity quantity, std::span<const double> values);

  /// Gives every drawn event rain of this AEP.
  void fix_rain(double aep);

  /// Finds the depth, excess and peak of the first `events` drawn events.
  void route(std::size_t events = kBlockEvents);

  /// The flow over time of one routed event. Its recession may be left off after `until_h`. A continuous
  /// catchment has its own step and length.
  [[nodiscard]] Hydrograph hydrograph(std::size_t event, double step_h, double until_h = kInfinity);

  /// The same for a continuous catchment, with its water balance, and the storms that its events are drawn from.
  [[nodiscard]] StormTrace storm_trace(std::size_t event) const;
  [[nodiscard]] const RecordedStorms& recorded_storms() const;

  /// The values of the drawn events, and their floods once they are routed.
  [[nodiscard]] const Block& block() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace spate
