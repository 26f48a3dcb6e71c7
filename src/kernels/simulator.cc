#include "spate/kernels/simulator.hh"

#include <algorithm>

#include "kernels/draw.hh"
#include "kernels/drawn_storms.hh"
#include "kernels/route.hh"
#include "spate/core/expect.hh"
#include "spate/core/units.hh"

namespace spate {
namespace {

/// The kernels read only the unnamed catchment's columns.
void mark_fixed(Parameters& parameters, Quantity quantity, bool fixed) {
  if (quantity < Quantity::count) parameters.fixed.set(static_cast<std::size_t>(quantity), fixed);
}

}  // namespace

struct Simulator::State {
  std::uint64_t targets = 0;
  Parameters parameters;
  std::vector<Variable> variables;
  Sampler sampler;
  Block block;
  Scratch scratch;
};

Simulator::Simulator(const Scenario& scenario, std::uint64_t targets) : state_(std::make_unique<State>()) {
  state_->targets = targets;
  load(scenario);
}

Simulator::~Simulator() = default;

void Simulator::load(const Scenario& scenario) {
  Parameters& parameters = state_->parameters;
  RecordedStorms recorded;
  if (share_storms(scenario, parameters.scenario)) {
    recorded = std::move(parameters.recorded);
  } else if (scenario.continuous) {
    recorded = spate::recorded_storms(scenario, state_->targets);
  }
  parameters = {
      .scenario = scenario, .adjustments = adjustment_tables(scenario.storm), .recorded = std::move(recorded)};
  if (scenario.continuous) {
    fit_tail(parameters.recorded, scenario.continuous->tail_shape);
  } else {
    parameters.depth = depth_tables(scenario.storm.depth);
    parameters.pattern = pattern_tables(scenario.storm.pattern);
    parameters.translation = translation(scenario.routing);
    parameters.zone_areas = zone_areas(scenario.routing);
  }
  state_->variables.clear();
  add_variables(variables(scenario));
}

void Simulator::add_variables(std::span<const Variable> more) {
  state_->variables.insert(state_->variables.end(), more.begin(), more.end());
  state_->sampler.load(state_->variables, state_->parameters.scenario.simulation.seed);
  for (const Variable& variable : more) {
    state_->block.extend_to(variable.quantity);
    if (const auto* value = std::get_if<double>(&variable.distribution)) {
      fix(variable.quantity, *value);
      mark_fixed(state_->parameters, variable.quantity, true);
    }
  }
}

void Simulator::draw(std::uint64_t block_number) {
  state_->sampler.seek(block_number);
  draw_block(state_->targets, state_->parameters.scenario.simulation, state_->sampler, block_number, state_->block);
}

void Simulator::fix_at_medians() {
  for (const Variable& variable : state_->variables) fix(variable.quantity, median(variable.distribution));
}

void Simulator::fix(Quantity quantity, double value) {
  std::ranges::fill(state_->block[quantity], static_cast<float>(value));
}

void Simulator::vary(Quantity quantity, std::span<const double> values) {
  for (std::size_t row = 0; row < std::min(values.size(), kBlockEvents); ++row) {
    state_->block[quantity][row] = static_cast<float>(values[row]);
  }
  mark_fixed(state_->parameters, quantity, false);
}

void Simulator::fix_rain(double aep) {
  fix(Quantity::rain_ari_years, ari_from_aep(aep));
  fix(Quantity::weight, 1);
}

void Simulator::route(std::size_t events) {
  SPATE_EXPECT(events <= kBlockEvents);
  const auto kernel = state_->parameters.scenario.continuous ? route_drawn_storms : route_block;
  kernel(state_->targets, state_->parameters, events, state_->block, state_->scratch);
}

Hydrograph Simulator::hydrograph(std::size_t event, double step_h, double until_h) {
  SPATE_EXPECT(event < kBlockEvents && step_h > 0);
  if (state_->parameters.scenario.continuous) return storm_trace(event).hydrograph;
  return trace_event(state_->targets, state_->parameters, event, {step_h, until_h}, state_->block, state_->scratch);
}

StormTrace Simulator::storm_trace(std::size_t event) const {
  SPATE_EXPECT(event < kBlockEvents && state_->parameters.scenario.continuous);
  return trace_drawn_storm(state_->targets, state_->parameters, event, state_->block);
}

const RecordedStorms& Simulator::recorded_storms() const { return state_->parameters.recorded; }

const Block& Simulator::block() const { return state_->block; }

}  // namespace spate
