// What all losses share: the rain that they take before any excess forms, in steps or in pulses.
#if defined(SPATE_KERNELS_INITIAL_LOSS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SPATE_KERNELS_INITIAL_LOSS_INL
#undef SPATE_KERNELS_INITIAL_LOSS_INL
#else
#define SPATE_KERNELS_INITIAL_LOSS_INL
#endif

#include "kernels/events-inl.hh"
#include "kernels/steps-inl.hh"

HWY_BEFORE_NAMESPACE();
namespace spate::HWY_NAMESPACE {

/// Finer steps for a storm of which little is left after the initial loss.
HWY_INLINE Real fineness_after(const Real& initial_mm, const Real& depth_mm) {
  constexpr float kLeastLeft = 0.01F;  // tuned: it bounds the work, at steps about a third as long as usual
  return sqrt(sqrt(clamp(2.0F - 2.0F * initial_mm / max(depth_mm, kTiny), kLeastLeft, 1.0F)));
}

/// What is left of a step once the share `taken` of its depth has fallen. The depth left is exact.
HWY_INLINE Step after_share(const Step& step, const Real& taken) {
  constexpr float kLeastRate = 0.05F;  // of the mean: keeps Newton's step finite where the rain all but stops
  const Real per_mean = 1.0F / max(step.mean, kTiny);
  const Parabola rate(Step{1.0F, 1.0F, step.first * per_mean, step.last * per_mean});
  // Newton's method, from the answer for an intensity that changes linearly.
  const Real first = clamp(fma(rate.b + rate.c, -0.5F, 1.0F), 0.0F, 2.0F);
  Real x = 2.0F * taken / max(first + sqrt(max(fma(4.0F * (1.0F - first), taken, first * first), 0.0F)), kTiny);
  for (int i = 0; i < 2; ++i) {
    x = clamp(x - fma(x, rate.mean_until(x), -taken) / max(rate.at(x), kLeastRate), 0.5F * x, fma(x, 0.5F, 0.5F));
  }
  const Real left = max(1.0F - x, 1e-6F);
  return never_negative(
      {step.span_h * left, step.mean * (1.0F - taken) / left, step.mean * max(rate.at(x), 0.0F), step.last});
}

/// The part of the initial loss that the rain has yet to fill.
struct InitialDeficit {
  Real depth_mm;

  HWY_INLINE explicit InitialDeficit(const Events& events) : depth_mm(events[Quantity::initial_loss_mm]) {}

  /// Takes what it can of a step's rain, and returns the depth that passes.
  HWY_INLINE Real fill(const Step& step) {
    const Real rain_mm = step.span_h * step.mean;
    const Real past_mm = max(rain_mm - depth_mm, 0.0F);
    depth_mm = max(depth_mm - rain_mm, 0.0F);
    return past_mm;
  }
};

/// The steps of a storm after its initial loss. The stores are empty until then, so that time is simply dropped.
class InitialLoss {
 public:
  /// Gives `excess` the time at which it starts. Lanes fill up in different steps, so the search
  /// within that step is put off until all can do it together.
  HWY_INLINE InitialLoss(const Events& events, const Hyetograph& rain, Hyetograph& excess)
      : rain_(rain), filled_in_(-1.0F), rest_(level_step(0.0F, 0.0F)) {
    InitialDeficit deficit(events);
    Real last_mm = 0.0F;
    Real start_h = 0.0F;
    for (; filling_steps_ < rain.size(); ++filling_steps_) {
      const Mask filling = deficit.depth_mm > 0.0F;
      if (!any(filling)) break;
      const Step step = rain[filling_steps_];
      start_h = start_h + keep(filling, step.span_h);
      filled_in_ = filled_in_ + keep(filling, 1.0F);
      last_mm = select(filling, deficit.depth_mm, last_mm);
      rest_.span_h = select(filling, step.span_h, rest_.span_h);
      rest_.mean = select(filling, step.mean, rest_.mean);
      rest_.first = select(filling, step.first, rest_.first);
      rest_.last = select(filling, step.last, rest_.last);
      deficit.fill(step);
    }
    const Real depth = rest_.span_h * rest_.mean;
    const Real taken = last_mm / max(depth, last_mm + kTiny);
    if (rain.level()) {
      rest_.span_h = fnma(rest_.span_h, taken, rest_.span_h);
    } else {
      rest_ = after_share(rest_, taken);
    }
    rest_.span_h = keep(depth > last_mm, rest_.span_h);
    excess.set_start_h(max(start_h - rest_.span_h, 0.0F));
    first_step_ = static_cast<std::size_t>(std::max(least(filled_in_), 0.0F));
  }

  /// Before this, nothing is left in any lane.
  [[nodiscard]] std::size_t first_step() const { return first_step_; }

  /// What is left of step j.
  HWY_INLINE Step operator[](std::size_t j) const {
    const Step step = rain_[j];
    if (j >= filling_steps_) return step;
    const Mask whole = filled_in_ < static_cast<float>(j);
    return select(whole, step,
                  Step{keep(filled_in_ <= static_cast<float>(j), rest_.span_h), rest_.mean, rest_.first, rest_.last});
  }

 private:
  const Hyetograph& rain_;
  Real filled_in_;  ///< the last step that goes to fill it, or −1
  Step rest_;       ///< what is left of that step
  std::size_t filling_steps_ = 0;
  std::size_t first_step_ = 0;
};

/// A pulse's excess is level, so only its depth matters. `runoff(depth_mm, rate)` gives the share that runs off of
/// each depth in turn that falls past the initial loss. Returns the depth of the excess.
template <class Runoff>
HWY_INLINE Real lose_in_pulses(const Events& events, const Hyetograph& rain, Hyetograph& excess, const Runoff& runoff) {
  InitialDeficit deficit(events);
  Real total_mm = 0.0F;
  excess.clear(true);
  for (std::size_t j = 0; j < rain.size(); ++j) {
    const Step pulse = rain[j];
    const Real past_mm = deficit.fill(pulse);
    const Real excess_mm = past_mm * runoff(past_mm, pulse.mean);
    excess.push(level_step(pulse.span_h, excess_mm / max(pulse.span_h, kTiny)));
    total_mm = total_mm + excess_mm;
  }
  return total_mm;
}

}  // namespace spate::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
