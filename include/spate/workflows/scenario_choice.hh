// Picks one scenario of a case or a result, for the workflows that follow a single storm or flood.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>

#include "spate/core/error.hh"
#include "spate/ensemble/study.hh"

namespace spate {

struct ChosenScenario {
  std::size_t number = 0;
  std::size_t count = 1;  ///< of all the scenarios that there are
  std::string label;
};

/// The scenario that `wanted` names, by its number from 0 or by its label; the first if none is wanted. A text that is
/// both a number and a label is taken as the number. Throws InputError at the option `scenario`.
ChosenScenario choose_scenario(const std::optional<std::string>& wanted, std::size_t count,
                               const std::function<std::string(std::size_t)>& label_of);
ChosenScenario choose_scenario(const std::optional<std::string>& wanted, const Study& study);

/// A warning if rain of this ARI is rarer than the scenario's rainfall table; otherwise none.
Warnings extrapolation_warnings(const Scenario& scenario, double ari_years);

}  // namespace spate
