// Losses that take a fixed rate.
#if defined(SPATE_KERNELS_RATE_LOSS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SPATE_KERNELS_RATE_LOSS_INL
#undef SPATE_KERNELS_RATE_LOSS_INL
#else
#define SPATE_KERNELS_RATE_LOSS_INL
#endif

#include <numbers>

#include "kernels/surplus-inl.hh"

HWY_BEFORE_NAMESPACE();
namespace spate::HWY_NAMESPACE {

inline void prepare(const InitialContinuingLoss& loss, const Parameters& /*parameters*/, const Rows& rows) {
  Real initial = rows[Quantity::initial_mm];
  if (loss.storm_core) {  // see InitialContinuingLoss for the formula
    const Real log10_duration = log(rows[Quantity::duration_h]) * std::numbers::log10e_v<float>;
    initial = initial * clamp(fma(log10_duration, 0.25F, 0.5F), 0.0F, 1.0F);
  }
  prepare_rate_loss(initial, rows[Quantity::continuing_mm_h], rows);
}

inline void prepare(const PhiIndexLoss& /*loss*/, const Parameters& /*parameters*/, const Rows& rows) {
  prepare_rate_loss(0.0F, rows[Quantity::rate_mm_h], rows);
}

/// The excess of level steps. Returns its depth.
inline Real take_rate_from_level(const Real& rate, const Events& events, const Hyetograph& rain, Hyetograph& excess) {
  excess.clear(true);
  const InitialLoss initial(events, rain, excess);
  Real total = 0.0F;
  for (std::size_t j = initial.first_step(); j < rain.size(); ++j) {
    const Step step = initial[j];
    const Real mean = max(step.mean - rate, 0.0F);
    excess.push(level_step(step.span_h, mean));
    total = fma(step.span_h, mean, total);
  }
  return total;
}

/// Steps are cut where the intensity crosses the rate. Returns the depth of the excess.
inline Real take_rate(const Real& rate, const Events& events, const Hyetograph& rain, Hyetograph& excess) {
  if (rain.level()) return take_rate_from_level(rate, events, rain, excess);
  excess.clear(false);
  const InitialLoss initial(events, rain, excess);
  WetParts parts(excess);
  for (std::size_t j = initial.first_step(); j < rain.size(); ++j) {
    const Step step = initial[j];
    add_surplus({step.span_h, step.mean - rate, step.first - rate, step.last - rate}, parts);
  }
  return parts.finish();
}

inline Real take_rate_in_pulses(const Real& loss_rate, const Events& events, const Hyetograph& rain,
                                Hyetograph& excess) {
  return lose_in_pulses(events, rain, excess, [&](const Real& /*depth_mm*/, const Real& rate) HWY_ATTR {
    return max(rate - loss_rate, 0.0F) / max(rate, kTiny);
  });
}

inline Real apply(const InitialContinuingLoss& /*loss*/, const Events& events, const Hyetograph& rain,
                  Hyetograph& excess) {
  return take_rate(events[Quantity::continuing_mm_h], events, rain, excess);
}

inline Real apply(const PhiIndexLoss& /*loss*/, const Events& events, const Hyetograph& rain, Hyetograph& excess) {
  return take_rate(events[Quantity::rate_mm_h], events, rain, excess);
}

inline Real apply_in_pulses(const InitialContinuingLoss& /*loss*/, const Events& events, const Hyetograph& rain,
                            Hyetograph& excess) {
  return take_rate_in_pulses(events[Quantity::continuing_mm_h], events, rain, excess);
}

inline Real apply_in_pulses(const PhiIndexLoss& /*loss*/, const Events& events, const Hyetograph& rain,
                            Hyetograph& excess) {
  return take_rate_in_pulses(events[Quantity::rate_mm_h], events, rain, excess);
}

}  // namespace spate::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
