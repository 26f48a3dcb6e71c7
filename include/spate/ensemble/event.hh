// Single events, followed through time by the same kernels that simulate millions.
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "spate/kernels/simulator.hh"

namespace spate {

/// Where an event of a continuous catchment comes from in its record, and what became of its water.
struct EventSetting {
  std::chrono::sys_seconds pattern_start;  ///< of the recorded storm that was scaled
  double pattern_mm = 0;                   ///< its own depth
  std::chrono::sys_seconds state_time;     ///< at which the catchment was as this event found it
  CatchmentState state;
  ModelBalance balance;  ///< from the start of the storm to the end of the event
};

struct Event {
  /// Every parameter, fixed or drawn, and what is derived from them: duration, depth, excess and peak among them.
  std::vector<std::pair<Quantity, double>> values;
  Hydrograph hydrograph;
  double baseflow_m3s = 0;    ///< to add to the hydrograph: the steady baseflow and the share of the direct peak
  double time_to_peak_h = 0;  ///< from the start of the storm; zero if nothing runs off
  double volume_m3 = 0;       ///< of the excess, as in a run's volume curve
  /// Under the hydrograph. It is the excess, but for Saf's discrete unit hydrograph, which is not rescaled.
  double routed_m3 = 0;
  std::optional<EventSetting> setting;
};

template <>
inline constexpr auto kReleasedMembers<Event> =
    std::tuple{&Event::values,         &Event::hydrograph, &Event::baseflow_m3s,
               &Event::time_to_peak_h, &Event::volume_m3,  &Event::routed_m3};

/// One of the event's values. Throws std::out_of_range for a quantity that it does not have.
double value_of(const Event& event, Quantity quantity);

/// For all three, `step_h` is the step of the hydrograph. By default it is a round one that shows the peak. A
/// continuous catchment has that of its weather, and any other is an InputError.

/// A storm of this AEP with every random parameter at its median. Of a library's patterns it takes the one with the
/// median peak, and likewise of a continuous catchment's patterns and states.
Event design_event(const Scenario& scenario, double aep, std::optional<double> step_h = {});

/// Event `number` of a run of the scenario.
Event replayed_event(const Scenario& scenario, std::uint64_t number, std::optional<double> step_h = {});

/// Rain in equal steps.
struct RecordedRain {
  double step_h = 1;
  /// [gauge][step], in the order of the routing's gauges. One series alone falls on the whole catchment.
  std::vector<std::vector<double>> depth_mm;
};

/// The longest recorded rain that is one event. Time within an event is in single precision.
inline constexpr double kLongestRainH = 1e4;

/// The scenario with its storm replaced by recorded rain, whatever the rarity. Throws InputError for a continuous
/// catchment.
Scenario under_rain(Scenario scenario, const RecordedRain& rain);

/// Routes recorded rain as it is, with the other random parameters at their medians. Depth and gauge factors do not
/// apply. In a scenario with pulses, each step of the rain is one.
Event recorded_event(const Scenario& scenario, const RecordedRain& rain, std::optional<double> step_h = {});

}  // namespace spate
