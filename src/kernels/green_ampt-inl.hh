// The loss of Green and Ampt (1911), in continuous time: dF/dt = min(i, K + K·ψ·Δθ/F) under rain of intensity i.
#if defined(SPATE_KERNELS_GREEN_AMPT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SPATE_KERNELS_GREEN_AMPT_INL
#undef SPATE_KERNELS_GREEN_AMPT_INL
#else
#define SPATE_KERNELS_GREEN_AMPT_INL
#endif

#include "kernels/surplus-inl.hh"

HWY_BEFORE_NAMESPACE();
namespace spate::HWY_NAMESPACE {

class GreenAmptSoil {
 public:
  template <class Source>
  HWY_INLINE explicit GreenAmptSoil(const Source& source)
      : conductivity_(min(source[Quantity::conductivity_mm_h], kMostFactor)),
        suction_term_(conductivity_ *
                      min(source[Quantity::suction_mm] * source[Quantity::moisture_deficit], kMostFactor)),
        infiltrated_mm_(kFirstShare * max(source[Quantity::depth_mm], kLeastDepthMm)) {}

  /// The most that suction draws into dry soil in this time, which is √(2·K·ψ·Δθ·t).
  [[nodiscard]] HWY_INLINE Real by_suction_mm(const Real& span_h) const { return sqrt(2.0F * suction_term_ * span_h); }

  /// Takes what it can of a step of rain. Gives `parts` the excess, and returns its depth.
  template <class Parts>
  HWY_INLINE Real infiltrate(Step rest, Parts& parts) {
    Real excess_mm = 0.0F;
    while (any(rest.span_h > 0.0F)) {
      parts.wait(take_until_ponding(rest));
      if (any(rest.span_h > 0.0F)) excess_mm = excess_mm + take_ponded_piece(rest, parts);
    }
    return excess_mm;
  }

 private:
  /// Tuned: the share by which F may grow in a ponded piece, over which a parabola stands for the capacity.
  static constexpr float kGrowth = 0.2F;
  /// F starts at this share of the storm, which keeps the capacity finite and the ponded pieces under a hundred.
  static constexpr float kFirstShare = 1e-7F;
  /// These keep K·ψ·Δθ/F finite in the far tails of distributions.
  static constexpr float kLeastDepthMm = 1e-6F;
  static constexpr float kMostFactor = 1e9F;
  /// Tuned: ponding is looked for at this many times in a step, and then placed by halving the gap.
  static constexpr int kSamples = 16;
  static constexpr int kHalvings = 12;

  /// Whether this intensity passes the capacity once the soil has taken this much more.
  [[nodiscard]] HWY_INLINE Mask ponds(const Real& rate, const Real& more_mm) const {
    return (rate - conductivity_) * (infiltrated_mm_ + more_mm) > suction_term_;
  }

  /// The share of a step after which the surface ponds, if all the rain goes in until then. Above 1 if it does not.
  [[nodiscard]] HWY_INLINE Real ponding_share(const Step& step) const {
    const Parabola rate(step);
    const auto ponds_at = [&](const Real& x)
                              HWY_ATTR { return ponds(rate.at(x), step.span_h * x * rate.mean_until(x)); };
    float gap = 1.0F / kSamples;
    Real share = 2.0F;
    for (int i = kSamples; i > 0; --i) {
      const Real x = static_cast<float>(i) * gap;
      share = select(ponds_at(x), x, share);
    }
    const Mask found = share <= 1.0F;
    for (int i = 0; i < kHalvings; ++i) {
      gap /= 2;
      share = select(found & ponds_at(share - gap), share - gap, share);
    }
    return share;
  }

  /// Takes off `rest` all the rain before the surface ponds, and returns how long that lasts.
  HWY_INLINE Real take_until_ponding(Step& rest) {
    const Mask unponded = !ponds(rest.first, 0.0F);
    const Mask may_pond = unponded & ponds(most_rate(rest), rest.span_h * rest.mean);
    const Real share = any(may_pond) ? ponding_share(rest) : Real(1.0F);
    Step after = rest;
    const Step before = take(after, may_pond & (share < 1.0F), share);
    rest = select(unponded, after, rest);
    const Real span_h = keep(unponded, before.span_h);
    infiltrated_mm_ = infiltrated_mm_ + keep(unponded, span_h * before.mean);
    return span_h;
  }

  /// The capacity while the surface stays ponded, by a classical Runge–Kutta step.
  [[nodiscard]] HWY_INLINE Step ponded_capacity(const Real& span_h) const {
    const auto suction_rate = [&](const Real& time_h, const Real& at_rate) HWY_ATTR {
      return suction_term_ / fma(time_h, conductivity_ + at_rate, infiltrated_mm_);
    };
    const Real first = suction_term_ / infiltrated_mm_;
    const Real second = suction_rate(0.5F * span_h, first);
    const Real third = suction_rate(0.5F * span_h, second);
    const Real mean = fma(2.0F, second + third, first + suction_rate(span_h, third)) * (1.0F / 6);
    return {span_h, conductivity_ + mean, conductivity_ + first, conductivity_ + suction_rate(span_h, mean)};
  }

  /// Takes a piece off `rest`, which starts ponded. Gives `parts` its excess, and returns the depth of that.
  template <class Parts>
  HWY_INLINE Real take_ponded_piece(Step& rest, Parts& parts) {
    const Real most_mm = rest.span_h * (conductivity_ + suction_term_ / infiltrated_mm_);
    const Real allowed_mm = kGrowth * infiltrated_mm_;
    const Mask cut = (suction_term_ > 0.0F) & (most_mm > allowed_mm);
    const Step rain = take(rest, cut, min(allowed_mm / max(most_mm, kTiny), 0.5F));
    const Step capacity = ponded_capacity(rain.span_h);
    const Step net{rain.span_h, rain.mean - capacity.mean, rain.first - capacity.first, rain.last - capacity.last};
    const Real excess_mm = add_surplus(net, parts);
    // F gains the rain less the excess. In this form nothing cancels where the rain is far above the capacity.
    const Real unused_mm = max(excess_mm - net.span_h * net.mean, 0.0F);
    infiltrated_mm_ = infiltrated_mm_ + max(fma(rain.span_h, capacity.mean, -unused_mm), 0.0F);
    return excess_mm;
  }

  Real conductivity_;
  Real suction_term_;    ///< K·ψ·Δθ
  Real infiltrated_mm_;  ///< F
};

inline void prepare(const GreenAmptLoss& /*loss*/, const Parameters& /*parameters*/, const Rows& rows) {
  // Tuned. Where rain starts with infinite intensity, it vies with a capacity that does too, and no parabola shows
  // which wins. So the first step ends before suction can have drawn this share of the storm.
  constexpr float kOpeningShare = 2e-4F;
  const Real duration = rows[Quantity::duration_h];
  const Real suction_mm = GreenAmptSoil(rows).by_suction_mm(duration);
  prepare_rate_loss(rows[Quantity::initial_mm], rows[Quantity::conductivity_mm_h] + suction_mm / duration, rows);
  rows.set(Plan::log2_opening, 2.0F * (rough_log2(kOpeningShare * rows[Quantity::depth_mm]) - rough_log2(suction_mm)));
}

/// Returns the depth of the excess.
inline Real apply(const GreenAmptLoss& /*loss*/, const Events& events, const Hyetograph& rain, Hyetograph& excess) {
  excess.clear(false);
  const InitialLoss initial(events, rain, excess);
  GreenAmptSoil soil(events);
  WetParts parts(excess);
  for (std::size_t j = initial.first_step(); j < rain.size(); ++j) soil.infiltrate(initial[j], parts);
  return parts.finish();
}

/// For a pulse, where only the depth of the excess matters.
struct NoParts {
  HWY_INLINE void add(const Real& /*dry_h*/, const Step& /*part*/) const {}
  HWY_INLINE void wait(const Real& /*dry_h*/) const {}
};

inline Real apply_in_pulses(const GreenAmptLoss& /*loss*/, const Events& events, const Hyetograph& rain,
                            Hyetograph& excess) {
  GreenAmptSoil soil(events);
  const NoParts parts{};
  return lose_in_pulses(events, rain, excess, [&](const Real& depth_mm, const Real& rate) HWY_ATTR {
    return soil.infiltrate(level_step(depth_mm / max(rate, kTiny), rate), parts) / max(depth_mm, kTiny);
  });
}

}  // namespace spate::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
