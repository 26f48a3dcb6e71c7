#include "kernels/drawn_storms.hh"

#include <algorithm>
#include <cmath>

#include "kernels/dispatch.hh"
#include "spate/core/units.hh"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/drawn_storms.cc"
#include <hwy/foreach_target.h>

#include "kernels/adjustments-inl.hh"
#include "kernels/soil_model-inl.hh"

HWY_BEFORE_NAMESPACE();
namespace spate::HWY_NAMESPACE {
namespace {

/// Caps the far tail, which weighs nothing, so that the routing store's fourth power stays finite.
constexpr float kDeepestDrawnMm = 1e5F;

/// The depth that `deeper` of the record's storms would pass, by the generalised Pareto distribution.
Real tail_depth_mm(const RecordedStorms& recorded, double shape, const Real& deeper) {
  const Real rarity = log(static_cast<float>(recorded.tail_size) / deeper);
  const auto bend = static_cast<float>(shape);
  const Real growth = bend == 0 ? rarity : expm1(min(rarity * bend, kMostExponent)) / bend;
  return fma(growth, static_cast<float>(recorded.tail_scale_mm), recorded.storms[recorded.tail_size].depth_mm);
}

/// The same from the record itself. A desert may have fewer storms than are drawn, and the rest are dry.
float recorded_depth_mm(const RecordedStorms& recorded, float deeper) {
  const std::size_t last = recorded.storms.size() - 1;
  if (deeper >= static_cast<float>(last + 1)) return 0;
  const std::size_t at = std::min(static_cast<std::size_t>(deeper), last - 1);
  const float high = recorded.storms[at].depth_mm, low = recorded.storms[at + 1].depth_mm;
  return high + (low - high) * std::min(deeper - static_cast<float>(at), 1.0F);
}

/// Which of `count` a uniform number from 0 to 1 picks.
std::size_t picked(float pick, std::size_t count) {
  return std::min(static_cast<std::size_t>(pick * static_cast<float>(count)), count - 1);
}

/// Gives each event of a pack its depth, the storm that is its pattern, and the storm whose state it meets.
void choose_storms(const Parameters& parameters, const ContinuousCatchment& catchment, std::size_t at, Block& block,
                   Scratch& scratch) {
  using enum Quantity;
  const RecordedStorms& recorded = parameters.recorded;
  const Rows rows(block, scratch, at);
  const auto size = static_cast<float>(recorded.storms.size());
  const Real rank = clamp(static_cast<float>(recorded.years) / rows[rain_ari_years], kTiny, size);
  const Lanes deeper = lanes_of(rank);
  const Lanes in_tail = lanes_of(tail_depth_mm(recorded, catchment.tail_shape, rank));
  const Lanes factor = lanes_of(rows[depth_factor] * adjust_depth(parameters, rows));
  for (std::size_t lane = 0, row = at; lane < kLanes; ++lane, ++row) {
    const auto alike = static_cast<float>(recorded.alike);
    const auto pattern = static_cast<std::size_t>(std::clamp(deeper[lane] - alike / 2, 0.0F, size - alike)) +
                         picked(block[pattern_pick][row], recorded.alike);
    const KeptStorm& storm = recorded.storms[pattern];
    const std::size_t met = recorded.by_season[storm.season_first + picked(block[state_pick][row], storm.season_size)];
    const bool is_rare = deeper[lane] < static_cast<float>(recorded.tail_size);
    const float unadjusted_mm = is_rare ? in_tail[lane] : recorded_depth_mm(recorded, deeper[lane]);
    block[depth_mm][row] = std::clamp(unadjusted_mm * factor[lane], 0.0F, kDeepestDrawnMm);
    block[pattern_storm][row] = static_cast<float>(pattern + 1);
    block[state_storm][row] = static_cast<float>(met + 1);
    block[snow_mm][row] = storm.state.snow_mm;
    block[soil_mm][row] = recorded.storms[met].state.soil_mm;
    block[routing_store_mm][row] = recorded.storms[met].state.routing_mm;
  }
}

/// A pack of chosen events, as they are stepped through.
class DrawnStorms {
 public:
  /// `stores` has the model's parameters. Rows from `at` to `last` take a lane each, and the last any that are left.
  DrawnStorms(const RecordedStorms& recorded, const Stores& stores, const Block& block, std::size_t at,
              std::size_t last)
      : recorded_(recorded), stores_(stores) {
    std::array<CatchmentState, kLanes> states;
    std::array<std::uint32_t, kLanes> starts;
    Lanes scales;
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const std::size_t row = std::min(at + lane, last);
      const KeptStorm& pattern = recorded.storms[static_cast<std::size_t>(block[Quantity::pattern_storm][row]) - 1];
      states[lane] = recorded.storms[static_cast<std::size_t>(block[Quantity::state_storm][row]) - 1].state;
      starts[lane] = static_cast<std::uint32_t>(pattern.first_step);
      scales[lane] = block[Quantity::depth_mm][row] / pattern.depth_mm;
    }
    stores_.restore(states);
    starts_ = Word::load(starts.data());
    scale_ = Real::load(scales.data());
  }

  HWY_INLINE Fluxes step(std::size_t number) {
    const Real water = gather(&recorded_.water_mm[number], starts_);
    return stores_.step(number < recorded_.storm_steps ? water * scale_ : water,
                        gather(&recorded_.evaporation_mm[number], starts_));
  }

  [[nodiscard]] HWY_INLINE const Stores& stores() const { return stores_; }

 private:
  const RecordedStorms& recorded_;
  Stores stores_;
  Word starts_;
  Real scale_;
};

/// The highest flow that an event rises to, or its last if that is higher. The recession of an earlier flood, which an
/// event may start in, is no flood of its own.
class Crest {
 public:
  explicit Crest(const Real& start) : highest_(0.0F), last_(start) {}

  HWY_INLINE void add(const Real& flow) {
    highest_ = max(highest_, keep(flow > last_, flow));
    last_ = flow;
  }
  [[nodiscard]] HWY_INLINE Real flow() const { return max(highest_, last_); }

 private:
  Real highest_, last_;
};

double flow_factor(const ContinuousCatchment& catchment) { return catchment.peak_factor * catchment.event_factor; }

/// The m³/s for each mm that the model gives in a step.
double m3s_per_model_mm(const Scenario& scenario, const ContinuousCatchment& catchment) {
  return flow_factor(catchment) * m3s_per_mm(scenario.catchment.area_km2, step_h(*catchment.weather));
}

}  // namespace

void route_drawn(const Parameters& parameters, std::size_t events, Block& block, Scratch& scratch) {
  const ContinuousCatchment& catchment = parameters.scenario.continuous.value();
  const Stores stores({&catchment.model, 1}, step_h(*catchment.weather));
  const auto unit = static_cast<float>(m3s_per_model_mm(parameters.scenario, catchment));
  const auto instantaneous = static_cast<float>(catchment.instantaneous_factor.value_or(1));
  for (std::size_t at = 0; at < events; at += kLanes) {
    choose_storms(parameters, catchment, at, block, scratch);
    DrawnStorms storms(parameters.recorded, stores, block, at, at + kLanes - 1);
    const Real base = storms.stores().outflow_mm();
    Crest crest(base);
    Real direct = 0.0F;
    for (std::size_t step = 0; step < parameters.recorded.event_steps; ++step) {
      const Real flow = storms.step(step).flow;
      crest.add(flow);
      direct = direct + max(flow - base, 0.0F);
    }
    const Rows rows(block, scratch, at);
    rows.set(Quantity::baseflow_m3s, base * unit);
    rows.set(Quantity::excess_mm, direct * static_cast<float>(flow_factor(catchment)));
    rows.set(Quantity::peak, crest.flow() * unit * instantaneous);
  }
}

StormTrace trace_drawn(const Parameters& parameters, std::size_t row, const Block& block) {
  const ContinuousCatchment& catchment = parameters.scenario.continuous.value();
  const double hours = step_h(*catchment.weather), unit = m3s_per_model_mm(parameters.scenario, catchment);
  DrawnStorms storm(parameters.recorded, Stores({&catchment.model, 1}, hours), block, row, row);
  const float base = storm.stores().outflow_mm().first_lane(), stored_mm = storm.stores().stored_mm().first_lane();
  StormTrace trace{
      .hydrograph = {
          hours, std::vector<double>(1 + static_cast<std::size_t>(catchment.model.lag_h / hours)), {0}, {0}}};
  Hydrograph& series = trace.hydrograph;
  Crest crest(base);
  std::vector<float> flows;
  for (std::size_t step = 0; step < parameters.recorded.event_steps; ++step) {
    const Fluxes fluxes = storm.step(step);
    series.rain_mm.push_back(fluxes.water.first_lane());
    series.excess_mm.push_back(fluxes.excess.first_lane());
    series.flow_m3s.push_back((fluxes.flow.first_lane() - base) * unit);
    add_first_lane(trace.balance, fluxes);
    crest.add(fluxes.flow);
    flows.push_back(fluxes.flow.first_lane());
  }
  const auto steps_after_crest = std::find(flows.rbegin(), flows.rend(), crest.flow().first_lane()) - flows.rbegin();
  trace.time_to_peak_h = hours * static_cast<double>(series.flow_m3s.size() - 1 - steps_after_crest);
  trace.balance.stored_mm = storm.stores().stored_mm().first_lane() - stored_mm;
  for (auto* depths : {&series.rain_mm, &series.excess_mm}) depths->resize(series.flow_m3s.size());
  return trace;
}

}  // namespace spate::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace spate {

HWY_EXPORT(route_drawn);
HWY_EXPORT(trace_drawn);

void route_drawn_storms(std::uint64_t targets, const Parameters& parameters, std::size_t events, Block& block,
                        Scratch& scratch) {
  HWY_DISPATCH_TABLE(route_drawn)[dispatch_index(targets)](parameters, events, block, scratch);
}

StormTrace trace_drawn_storm(std::uint64_t targets, const Parameters& parameters, std::size_t row, const Block& block) {
  return HWY_DISPATCH_TABLE(trace_drawn)[dispatch_index(targets)](parameters, row, block);
}

}  // namespace spate
#endif
