// One step of the soil model, and of its snow. The constants without a name are GR4's (Perrin and others, 2003).
#if defined(SPATE_KERNELS_SOIL_MODEL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SPATE_KERNELS_SOIL_MODEL_INL
#undef SPATE_KERNELS_SOIL_MODEL_INL
#else
#define SPATE_KERNELS_SOIL_MODEL_INL
#endif

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <span>

#include "kernels/math-inl.hh"
#include "spate/kernels/continuous.hh"

HWY_BEFORE_NAMESPACE();
namespace spate::HWY_NAMESPACE {

using Lanes = std::array<float, kLanes>;

HWY_INLINE Lanes lanes_of(const Real& values) {
  Lanes lanes;
  values.store(lanes.data());
  return lanes;
}

/// A value of each item, one to a lane. The last item fills any lanes that are left.
template <class Item, class Value>
HWY_INLINE Real across(std::span<const Item> items, const Value& value) {
  Lanes lanes;
  for (std::size_t lane = 0; lane < kLanes; ++lane)
    lanes[lane] = static_cast<float>(std::invoke(value, items[std::min(lane, items.size() - 1)]));
  return Real::load(lanes.data());
}

/// Degree-day snow in bands of equal area, each warmer than the last.
class Snow {
 public:
  Snow(std::span<const SoilModel> models, double step_h)
      : melt_(across(models, &SoilModel::melt_mm_c_day) * static_cast<float>(step_h / 24)),
        spread_(across(models, &SoilModel::temperature_spread_c)) {
    for (Real& pack : packs_) pack = 0.0F;
  }

  /// The rain and the melt that reach the ground.
  HWY_INLINE Real release(const Real& precipitation, const Real& temperature) {
    // All is snow below the first, and rain above the second.
    constexpr float kAllSnowC = -1, kAllRainC = 2;
    Real water = 0.0F;
    float band = -static_cast<float>(kBands - 1) / 2;
    for (Real& pack : packs_) {
      const Real warmth = fma(spread_, band++, temperature);
      const Real snow = precipitation * clamp((kAllRainC - warmth) * (1 / (kAllRainC - kAllSnowC)), 0.0F, 1.0F);
      const Real thaw = min(pack + snow, max(warmth, 0.0F) * melt_);
      pack = pack + snow - thaw;
      water = water + (precipitation - snow + thaw);
    }
    return water * (1.0F / kBands);
  }

  [[nodiscard]] HWY_INLINE Real depth_mm() const {
    Real sum = 0.0F;
    for (const Real& pack : packs_) sum = sum + pack;
    return sum * (1.0F / kBands);
  }

 private:
  static constexpr int kBands = 5;

  Real melt_, spread_;
  Real packs_[kBands];  // NOLINT(*-avoid-c-arrays): std::array is not compiled for the target
};

/// The depths of one step.
struct Fluxes {
  Real water, evaporation;
  Real excess;  ///< what the soil lets through
  Real exchange, outflow;
  Real flow;  ///< the outflow, put back by the part of the lag that is less than a step
};

/// The soil, the two delay stores and the routing store.
class Stores {
 public:
  /// Starts with the soil half full, and the routing store 30% full.
  Stores(std::span<const SoilModel> models, double step_h)
      : days_(static_cast<float>(step_h / 24)),
        capacity_(across(models, &SoilModel::soil_capacity_mm)),
        per_capacity_(1.0F / capacity_),
        exchange_(across(models, &SoilModel::exchange_mm_day) * days_),
        per_size_(1.0F / across(models, &SoilModel::routing_capacity_mm)),
        passed_(across(models, [=](const SoilModel& model) { return -std::expm1(-step_h / model.delay_h); })),
        late_(across(models, [=](const SoilModel& model) { return std::fmod(model.lag_h / step_h, 1); })),
        soil_(0.5F * capacity_),
        first_(0.0F),
        second_(0.0F),
        routing_(0.3F / per_size_),
        outflow_(0.0F) {}

  HWY_INLINE void restore(std::span<const CatchmentState> states) {
    soil_ = across(states, &CatchmentState::soil_mm);
    first_ = across(states, &CatchmentState::first_delay_mm);
    second_ = across(states, &CatchmentState::second_delay_mm);
    routing_ = across(states, &CatchmentState::routing_mm);
    outflow_ = across(states, &CatchmentState::outflow_mm);
  }

  [[nodiscard]] HWY_INLINE CatchmentState first_lane() const {
    return {
        0, soil_.first_lane(), first_.first_lane(), second_.first_lane(), routing_.first_lane(), outflow_.first_lane()};
  }
  [[nodiscard]] HWY_INLINE Real stored_mm() const { return soil_ + first_ + second_ + routing_; }
  [[nodiscard]] HWY_INLINE Real outflow_mm() const { return outflow_; }

  HWY_INLINE Fluxes step(const Real& water, const Real& demand) {
    const Real net = water - demand;
    const Real change = soil_change(net);
    soil_ = max(soil_ + change, kLeastMm);
    const Real percolation = soil_ * fourth_power(max(soil_ * per_capacity_ * (4.0F / 9), kLeastShare)) * (days_ / 4);
    soil_ = soil_ - percolation;
    const Real excess = keep(net > 0.0F, max(net - change, 0.0F)) + percolation;

    first_ = first_ + excess;
    const Real moved = first_ * passed_;
    first_ = max(first_ - moved, kTinyMm);
    second_ = second_ + moved;
    const Real delayed = second_ * passed_;
    second_ = second_ - delayed;

    const Real level = max(routing_ * per_size_, kLeastShare);
    const Real gain = exchange_ * (level * level * level) * sqrt(level);
    const Real filled = max(fma(delayed, 0.9F, routing_ + gain), kLeastMm);
    const Real bypass = max(fma(delayed, 0.1F, gain), 0.0F);
    const Real exchange = filled - routing_ + bypass - delayed;
    const Real drained = filled * drained_share(filled);
    routing_ = filled - drained;

    const Real outflow = drained + bypass;
    const Real flow = fma(late_, outflow_ - outflow, outflow);
    outflow_ = outflow;
    return {water, min(water, demand) - min(change, 0.0F), excess, exchange, outflow, flow};
  }

 private:
  // Floors far below anything that matters, which keep slow subnormal numbers away in a long drought.
  static constexpr float kLeastMm = 1e-6F, kLeastShare = 1e-4F, kTinyMm = 1e-15F;

  static HWY_INLINE Real fourth_power(const Real& x) { return (x * x) * (x * x); }

  /// What the soil takes of net rain, or gives to net evaporation.
  [[nodiscard]] HWY_INLINE Real soil_change(const Real& net) const {
    // tanh x = above/below, by a Padé approximant: within 1e-7 up to x = 1, and 0.0015 beyond.
    constexpr float kTanhIsOne = 3.64F;
    const Real x = min(abs(net) * per_capacity_, kTanhIsOne);
    const Real above = x * polynomial(x * x, 945.0F, 105.0F, 1.0F);
    const Real below = polynomial(x * x, 945.0F, 420.0F, 15.0F);
    const Mask wet = net > 0.0F;
    const Real full = min(soil_ * per_capacity_, 1.0F);
    return select(wet, capacity_ * fnma(full, full, 1.0F), soil_ * (full - 2.0F)) * above /
           fma(select(wet, full, 1.0F - full), above, below);
  }

  /// 1 − (1 + x)^(−1/4), in a form that keeps its digits when x is small.
  [[nodiscard]] HWY_INLINE Real drained_share(const Real& depth) const {
    const Real x = fourth_power(max(depth * per_size_, kLeastShare)) * days_;
    const Real root = sqrt(1.0F + x);
    const Real fourth_root = sqrt(root);
    return x / ((root + 1.0F) * fma(fourth_root, fourth_root, fourth_root));
  }

  float days_;
  Real capacity_, per_capacity_, exchange_, per_size_, passed_, late_;
  Real soil_, first_, second_, routing_, outflow_;
};

/// Adds the step of the first lane.
HWY_INLINE void add_first_lane(ModelBalance& balance, const Fluxes& fluxes) {
  balance.water_mm += fluxes.water.first_lane();
  balance.exchange_mm += fluxes.exchange.first_lane();
  balance.evaporation_mm += fluxes.evaporation.first_lane();
  balance.flow_mm += fluxes.outflow.first_lane();
}

}  // namespace spate::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
