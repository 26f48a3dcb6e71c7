#include "spate/ensemble/output.hh"

#include <array>

#include "spate/core/units.hh"

namespace spate {
namespace {

// A new output goes last.
constexpr std::array kOutputs{
    Output{.variable = "peak",
           .unit = {"m3s", "m3 s-1", "m³/s"},
           .meaning = "peak flow",
           .column = Quantity::peak,
           .origin = [](const Scenario& scenario) { return support(scenario.baseflow.flow_m3s).min; },
           .decides_convergence = true},
    Output{.variable = "volume",
           .unit = {"m3", "m3", "m³"},
           .meaning = "direct-runoff volume",
           .column = Quantity::excess_mm,
           .scale = [](const Scenario& scenario) { return m3_per_mm(scenario.catchment.area_km2); },
           .decides_convergence = true},
};

}  // namespace

std::string Output::label() const {
  return place == kOutletPlace ? std::string(variable) : std::string(place) + '/' + std::string(variable);
}

std::span<const Output> declared_outputs() { return kOutputs; }

}  // namespace spate
