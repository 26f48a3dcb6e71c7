// The values that belong to a single event: those drawn, those derived from them, and its flood.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "spate/model/quantity_enum.hh"
#include "spate/model/scenario.hh"

namespace spate {

struct QuantityInfo {
  std::string_view name;  ///< in result files and JSON
  std::string_view units;
  std::string_view long_name;
};

/// How a quantity is reported. An element's quantity has the same words as the unnamed catchment's.
const QuantityInfo& info(Quantity quantity);

/// The coordinate of the sample that sets the rain's rarity.
inline constexpr unsigned kRarityCoordinate = 0;

/// A parameter and where its values come from.
struct Variable {
  Quantity quantity;
  /// Fixed by the parameter's role, not by what else is random, so that all scenarios share their events.
  unsigned coordinate;
  Distribution distribution;
};

/// Every parameter of the scenario that an event needs, fixed or random.
std::vector<Variable> variables(const Scenario& scenario);

/// A part of a river network that has parameters of its own. The default is a scenario's one unnamed catchment.
struct ElementId {
  std::string_view name;  ///< which alone fixes its draws, so that adding an element changes no other's
  std::size_t index = 0;  ///< which fixes its columns: from 1 for the named elements
};

/// The column that holds `quantity` for an element.
constexpr Quantity element_quantity(const ElementId& element, Quantity quantity) {
  return static_cast<Quantity>(element.index * kQuantityCount + static_cast<std::size_t>(quantity));
}

/// The coordinates of named elements are hashes, all from this up.
inline constexpr unsigned kFirstNamedCoordinate = 1U << 31U;

/// The parameters of one part of an element, with that element's columns and coordinates.
std::vector<Variable> element_variables(const ElementId& element, const Loss& loss);
std::vector<Variable> element_variables(const ElementId& element, const Routing& routing);
std::vector<Variable> element_variables(const ElementId& element, const Baseflow& baseflow);

/// The scenario's parameters as a user reads them: a pattern's shapes, say, in place of the normal scores behind them.
std::vector<Quantity> parameter_quantities(const Scenario& scenario);

/// What is worth storing or printing about an event: whatever varies from one to the next, and its flood.
std::vector<Quantity> reported_quantities(const Scenario& scenario);

}  // namespace spate
