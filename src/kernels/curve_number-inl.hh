// The curve-number loss.
#if defined(SPATE_KERNELS_CURVE_NUMBER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SPATE_KERNELS_CURVE_NUMBER_INL
#undef SPATE_KERNELS_CURVE_NUMBER_INL
#else
#define SPATE_KERNELS_CURVE_NUMBER_INL
#endif

#include "kernels/initial_loss-inl.hh"

HWY_BEFORE_NAMESPACE();
namespace spate::HWY_NAMESPACE {

inline void prepare(const CurveNumberLoss& /*loss*/, const Parameters& /*parameters*/, const Rows& rows) {
  constexpr float kMostScatter = 30;  // in ln S, so that S stays finite
  const Real curve_number = max(rows[Quantity::curve_number], 1e-6F);
  const Real retention = 254.0F * (100.0F - curve_number) / curve_number *
                         exp(min(rows[Quantity::retention_log_sd] * rows[Quantity::retention_z], kMostScatter));
  const Real initial = rows[Quantity::abstraction_ratio] * retention;
  rows.set(Quantity::retention_mm, retention);
  rows.set(Quantity::initial_loss_mm, initial);
  rows.set(Plan::fineness, fineness_after(initial, rows[Quantity::depth_mm]));
}

/// The share of the rain that runs off. With P the rain past the initial loss and c = P/(P + S), it is c(2 − c) at an
/// instant and c₀ + c₁ − c₀c₁ over a step. Neither form cancels.
struct RunoffShare {
  Real retention_mm, fallen_mm, ratio;

  HWY_INLINE RunoffShare(const Real& retention, const Real& fallen)
      : retention_mm(retention), fallen_mm(fallen), ratio(fallen / (fallen + retention)) {}

  /// Moves on to where this much has fallen in all, and returns the share on the way.
  HWY_INLINE Real advance_to(const Real& fallen) {
    const Real before = ratio;
    *this = RunoffShare(retention_mm, fallen);
    return fnma(before, ratio, before + ratio);
  }

  /// The excess of this intensity now.
  [[nodiscard]] HWY_INLINE Real of(const Real& rate) const { return rate * ratio * (2.0F - ratio); }
};

/// Returns the depth of the excess.
inline Real apply(const CurveNumberLoss& /*loss*/, const Events& events, const Hyetograph& rain, Hyetograph& excess) {
  // Tuned: within a step, P + S may grow by kGrowth + kLaterGrowth·(P + S)/S of itself, as the share levels off.
  constexpr float kGrowth = 0.14F;
  constexpr float kLaterGrowth = 0.08F;
  const Real retention = events[Quantity::retention_mm];
  const Real per_retention = 1.0F / max(retention, 1e-20F);
  const Real trace_mm = 1e-9F * events[Quantity::depth_mm];  // so that with no retention even the first rain runs off
  const Real detail = events[Plan::detail_h];
  excess.clear(false);
  const InitialLoss initial(events, rain, excess);
  RunoffShare share(retention, trace_mm);
  const auto run_off = [&](const Step& step) HWY_ATTR __attribute__((always_inline)) {
    const Real first = share.of(step.first);
    const Real mean = step.mean * share.advance_to(fma(step.span_h, step.mean, share.fallen_mm));
    excess.push(never_negative({step.span_h, mean, first, share.of(step.last)}));
  };
  for (std::size_t j = initial.first_step(); j < rain.size(); ++j) {
    Step rest = initial[j];
    while (true) {
      // A parabola follows the share only while P + S grows by a modest factor, unless the step is too short to matter.
      const Real scale = share.fallen_mm + retention;
      const Real allowed = scale * fma(scale * per_retention, kLaterGrowth, kGrowth);
      const Real rate = max(rest.first, rest.mean);
      const Mask cut = fnma(detail, 2.0F, rest.span_h) * rate > allowed;
      if (HWY_LIKELY(!any(cut))) break;
      const Real longest = fma(detail, 2.0F, allowed / max(rate, kTiny));
      run_off(take(rest, cut, min(longest / rest.span_h, 0.5F)));
    }
    run_off(rest);
  }
  return (share.fallen_mm - trace_mm) * share.ratio;
}

inline Real apply_in_pulses(const CurveNumberLoss& /*loss*/, const Events& events, const Hyetograph& rain,
                            Hyetograph& excess) {
  RunoffShare share(max(events[Quantity::retention_mm], kTiny), 0.0F);
  return lose_in_pulses(events, rain, excess, [&](const Real& depth_mm, const Real& /*rate*/) HWY_ATTR {
    return share.advance_to(share.fallen_mm + depth_mm);
  });
}

}  // namespace spate::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
