// The parameters of a scenario as the simulation will use them, whether given, defaulted or derived.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "spate/model/keys.hh"
#include "spate/model/quantity.hh"

namespace spate {

struct ParameterSummary {
  Quantity quantity;
  bool random = false;
  double median = 0;
  double percentile_5 = 0;
  double percentile_95 = 0;
};

/// One for each parameter, in the order of the scenario's variables.
std::vector<ParameterSummary> parameter_summaries(const Scenario& scenario);

/// A number of [continuous].
struct ContinuousValue {
  const Key* key;
  double value = 0;
};

/// Those that the scenario uses, given or not. Empty unless it is continuous.
std::vector<ContinuousValue> continuous_values(const Scenario& scenario);

/// The storms of a pattern library with durations in (above_h, up_to_h].
struct PatternGroupSummary {
  double above_h = 0;
  double up_to_h = kInfinity;
  std::size_t patterns = 0;
};

/// Empty unless the patterns come from a library.
std::vector<PatternGroupSummary> pattern_group_summaries(const Scenario& scenario);

/// Kirpich's time of concentration, if the routing or the storm's duration has it.
std::optional<double> kirpich_in_use(const Scenario& scenario);

/// The ends of the storm's duration, if they are Saf's effective ones.
std::optional<Bounds> effective_durations(const Scenario& scenario);

/// A band of equal travel time. Its times are for the median time of concentration.
struct ZoneSummary {
  double from_h = 0;
  double to_h = 0;
  double area_km2 = 0;
  std::vector<double> weights;
};

/// Both are empty for a routing without zones.
std::vector<ZoneSummary> zone_summaries(const Scenario& scenario);
std::vector<std::string> zone_gauges(const Scenario& scenario);

}  // namespace spate
