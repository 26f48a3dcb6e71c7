// Saf's equal pulses, within which rain and excess are constant.
#if defined(SPATE_KERNELS_PULSES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SPATE_KERNELS_PULSES_INL
#undef SPATE_KERNELS_PULSES_INL
#else
#define SPATE_KERNELS_PULSES_INL
#endif

#include "kernels/beta_pattern-inl.hh"
#include "kernels/cells-inl.hh"
#include "kernels/level_patterns-inl.hh"

HWY_BEFORE_NAMESPACE();
namespace spate::HWY_NAMESPACE {

/// Pulses are few and lanes pass through them nearly together. So every step visits the pulses that it meets in any
/// lane, and adds an exact zero in the others.
inline void level_in_pulses(Hyetograph& steps, const Real& duration_h, const Real& pulses, PackBuffer& buffer) {
  const Real per_pulse = pulses / duration_h;
  const Cells rates(buffer, static_cast<std::size_t>(greatest(pulses)));
  Real end = steps.start_h() * per_pulse;
  std::size_t first = 0;
  for (std::size_t j = 0; j < steps.size(); ++j) {
    // A step is placed by its rounded ends, so none of its depth is lost.
    const Real length = steps[j].span_h * per_pulse;
    const Real start = end;
    end = start + length;
    const Real per_length = 1.0F / max(end - start, 1e-12F);
    const Parabola depth(scaled(steps[j], length));
    // The last pulse takes whatever rounding has carried past the end of the storm.
    const Real last = min(floor(end), pulses - 1.0F);
    Real before = 0.0F;
    for (std::size_t i = first;; ++i) {
      const Mask goes_on = last > static_cast<float>(i);
      const Real share = select(goes_on, max((static_cast<float>(i + 1) - start) * per_length, 0.0F), 1.0F);
      const Real after = share * (steps.level() ? depth.a : depth.mean_until(share));
      rates.set(i, rates[i] + (after - before));
      before = after;
      if (!any(goes_on)) break;
      if (!any(!goes_on)) first = i + 1;
    }
  }
  const Real pulse_h = duration_h / pulses;
  steps.clear(true);
  for (std::size_t i = 0; i < rates.size(); ++i) {
    steps.push(level_step(keep(pulses > static_cast<float>(i), pulse_h), max(rates[i], 0.0F)));
  }
}

template <class Method>
void lay_out_in_pulses(const Method& pattern, const Events& events, Hyetograph& rain, PackBuffer& buffer) {
  lay_out(pattern, events, rain);
  level_in_pulses(rain, events[Quantity::duration_h], events[Quantity::pulses], buffer);
}

/// A curve is the same in every lane, so it is simply read at the end of each pulse.
inline void lay_out_in_pulses(const CurvePattern& pattern, const Events& events, Hyetograph& rain,
                              PackBuffer& /*buffer*/) {
  const Real pulses = events[Quantity::pulses];
  const Real pulse_h = events[Quantity::duration_h] / pulses;
  const Real intensity = events[Quantity::depth_mm] / pulse_h;
  const auto time = [&](std::size_t j) { return static_cast<float>(pattern.time[j]); };
  rain.clear(true);
  Real before = 0.0F;
  std::size_t first = 0;  // the earliest segment that a lane can be in
  for (std::size_t i = 0; any(pulses > static_cast<float>(i)); ++i) {
    const Real x = static_cast<float>(i + 1) / pulses;
    const Mask within = x < 1.0F;
    Real after = 1.0F;
    for (std::size_t j = first; j + 1 < pattern.time.size(); ++j) {
      const Mask reached = within & (x >= time(j));
      if (!any(reached)) break;
      if (!any(within & !reached)) first = j;
      const double rise = pattern.cumulative[j + 1] - pattern.cumulative[j];
      const auto slope = static_cast<float>(rise / std::max(double{time(j + 1) - time(j)}, 1e-30));
      after = select(reached, fma(x - time(j), slope, static_cast<float>(pattern.cumulative[j])), after);
    }
    rain.push(level_step(keep(pulses > static_cast<float>(i), pulse_h), intensity * max(after - before, 0.0F)));
    before = after;
  }
}

}  // namespace spate::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
