// Chooses the floods of a record that a routing can be fitted to. docs/records.md gives the rules.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "spate/records/floods.hh"

namespace spate {

/// A peak that is higher than the least flood chosen, but cannot be used.
struct PassedOver {
  std::size_t step = 0;
  std::string reason;
};

/// Both in order of time.
struct FloodSelection {
  std::vector<Flood> floods;
  std::vector<PassedOver> passed_over;
};

/// The `most` highest floods that stand alone, have no gap, and have rain enough for their runoff. The scenario gives
/// the catchment's area and the gauges' weights.
FloodSelection select_floods(const Scenario& scenario, const Record& record, std::size_t most);

}  // namespace spate
