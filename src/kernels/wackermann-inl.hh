// Wackermann's two parallel cascades.
#if defined(SPATE_KERNELS_WACKERMANN_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SPATE_KERNELS_WACKERMANN_INL
#undef SPATE_KERNELS_WACKERMANN_INL
#else
#define SPATE_KERNELS_WACKERMANN_INL
#endif

#include "kernels/events-inl.hh"
#include "kernels/linear_store-inl.hh"

HWY_BEFORE_NAMESPACE();
namespace spate::HWY_NAMESPACE {

template <class Source>
HWY_INLINE Real storage_time(const Source& source, Quantity quantity) {
  return clamp(source[quantity], 1e-5F, kLongestH);
}

inline void prepare(const WackermannRouting& /*routing*/, const Parameters& /*parameters*/, const Rows& rows) {
  constexpr float kDetail = 0.1F;  // tuned, as a share of the response time
  const Real k1 = storage_time(rows, Quantity::k1_h);
  const Real k2 = storage_time(rows, Quantity::k2_h);
  // Errors go as the fourth power of the step, so a cascade with a small share of the peak can take longer ones.
  const Real share1 = rows[Quantity::split] * k2;
  const Real share2 = (1.0F - rows[Quantity::split]) * k1;
  const Real total = share1 + share2;
  const Real response = min(k1 / sqrt(sqrt(max(share1 / total, kTiny))), k2 / sqrt(sqrt(max(share2 / total, kTiny))));
  rows.set(Plan::response_h, response);
  rows.set(Plan::detail_h, kDetail * response);
}

/// The outflow of each of a cascade's two reservoirs in mm/h, were all the excess to pass through it.
struct Cascade {
  Real upper, lower;

  /// Exact, for z = span/storage time.
  [[nodiscard]] HWY_INLINE Cascade after(const Real& z, const Parabola& inflow) const {
    const Decay decay(z);
    // Per unit of z, the inflow adds aφ₁ + bφ₂ + 2cφ₃ to the upper outflow, and
    // a(φ₁ − e^−z) + b(2φ₂ − φ₁) + 2c(3φ₃ − φ₂) to the lower.
    const Real twice_c = inflow.c + inflow.c;
    const Real by_c = twice_c * decay.phi3;
    const Real by_b_and_c = fma(inflow.b, decay.phi2, by_c);
    const Real to_upper = fma(inflow.a, decay.phi1, by_b_and_c);
    const Real less = fma(inflow.a, decay.kept, fma(inflow.b, decay.phi1, twice_c * decay.phi2));
    const Real to_lower = (to_upper - less) + (by_b_and_c + by_c);
    const Real left = decay.kept * upper;
    return {fma(z, to_upper, left), fma(z, to_lower + left, decay.kept * lower)};
  }

  [[nodiscard]] HWY_INLINE Cascade drained(const Real& z) const {
    const Real kept = Decay(z).kept;
    return {kept * upper, kept * fma(z, upper, lower)};
  }
};

struct Cascades {
  Cascade one, two;
};

/// The routing's parameters, and what follows from them.
struct Wackermann {
  Real share1, share2, per_k1, per_k2;

  HWY_INLINE explicit Wackermann(const Events& events)
      : share1(events[Quantity::split]),
        share2(1.0F - share1),
        per_k1(1.0F / storage_time(events, Quantity::k1_h)),
        per_k2(1.0F / storage_time(events, Quantity::k2_h)) {}

  [[nodiscard]] HWY_INLINE Real mixed(const Real& one, const Real& two) const { return fma(share1, one, share2 * two); }
  [[nodiscard]] HWY_INLINE Real flow(const Cascades& now) const { return mixed(now.one.lower, now.two.lower); }
  [[nodiscard]] HWY_INLINE Real slope(const Cascades& now) const {
    return mixed(per_k1 * (now.one.upper - now.one.lower), per_k2 * (now.two.upper - now.two.lower));
  }
  [[nodiscard]] HWY_INLINE Cascades after(const Cascades& now, const Step& step) const {
    const Parabola inflow(step);
    return {now.one.after(step.span_h * per_k1, inflow), now.two.after(step.span_h * per_k2, inflow)};
  }
};

/// For a hydrograph.
class WackermannStores {
 public:
  HWY_INLINE explicit WackermannStores(const Events& events) : routing_(events), now_{{0.0F, 0.0F}, {0.0F, 0.0F}} {}

  HWY_INLINE void feed(const Step& step, bool /*level*/) { now_ = routing_.after(now_, step); }

  [[nodiscard]] HWY_INLINE Real flow() const { return routing_.flow(now_); }
  [[nodiscard]] HWY_INLINE Real stored_mm() const {
    return routing_.mixed((now_.one.upper + now_.one.lower) / routing_.per_k1,
                          (now_.two.upper + now_.two.lower) / routing_.per_k2);
  }

 private:
  Wackermann routing_;
  Cascades now_;
};

HWY_INLINE WackermannStores stores_of(const WackermannRouting& /*routing*/, const Events& events) {
  return WackermannStores(events);
}

}  // namespace spate::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
