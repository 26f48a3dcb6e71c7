// For losses whose excess is the intensity above a loss rate: the parts of each step where there is some.
#if defined(SPATE_KERNELS_SURPLUS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SPATE_KERNELS_SURPLUS_INL
#undef SPATE_KERNELS_SURPLUS_INL
#else
#define SPATE_KERNELS_SURPLUS_INL
#endif

#include "kernels/initial_loss-inl.hh"

HWY_BEFORE_NAMESPACE();
namespace spate::HWY_NAMESPACE {

/// Records the initial loss, and how fine the steps must be for a loss of about this rate.
HWY_INLINE void prepare_rate_loss(const Real& initial_mm, const Real& rate, const Rows& rows) {
  constexpr float kLeastFineness = 0.35F;  // tuned: it bounds the work where the rate takes nearly all
  const Real depth = rows[Quantity::depth_mm];
  rows.set(Quantity::initial_loss_mm, initial_mm);
  // The more of the rain the rate takes, the more the excess hangs on the exact intensity.
  const Real rate_share = rate * rows[Quantity::duration_h] / max(depth, kTiny);
  rows.set(Plan::fineness, fineness_after(initial_mm, depth) * max(1.0F / (1.0F + sqrt(rate_share)), kLeastFineness));
}

/// Where within a step a parabola rises through zero and where it falls through it; 1 if it does not.
struct Crossings {
  Real up, down;

  HWY_INLINE Crossings(const Parabola& p, const Mask& possible) : up(), down() {
    const Real discriminant = fnma(4.0F * p.a, p.c, p.b * p.b);
    const Mask rising = p.b >= 0.0F;
    const Real root = sqrt(max(discriminant, kTiny));
    const Real q = -0.5F * (p.b + select(rising, root, -root));
    const Real near = p.a / q;
    const Real far = q / p.c;
    const Mask crosses = possible & (discriminant >= 0.0F);
    up = select(rising, near, far);
    up = select(crosses & (up >= 0.0F), min(up, 1.0F), 1.0F);
    down = select(rising, far, near);
    down = select(crosses & (down > 0.0F), min(down, 1.0F), 1.0F);
  }
};

/// Collects the wet parts of a storm. Dry time becomes a step only between two of them, so a lane whose intensity
/// crosses the rate seldom costs the others a step, and a routing has nothing to do before and after the excess.
class WetParts {
 public:
  HWY_INLINE explicit WetParts(Hyetograph& excess) : excess_(excess) {}

  /// Adds `part`, which is dry unless its mean is above zero, after `dry_h` without excess.
  HWY_INLINE void add(const Real& dry_h, const Step& part) {
    const Mask wet = part.span_h * part.mean > 0.0F;
    const Real waited_h = dry_h_ + dry_h;
    dry_h_ = select(wet, 0.0F, waited_h + part.span_h);
    if (!any(wet)) return;
    const Mask begun = depth_mm_ > 0.0F;
    const Real gap_h = keep(wet & begun, waited_h);
    if (any(gap_h > 0.0F)) excess_.push(level_step(gap_h, 0.0F));
    lead_h_ = select(begun, lead_h_, waited_h);
    const Step step{keep(wet, part.span_h), max(part.mean, 0.0F), max(part.first, 0.0F), max(part.last, 0.0F)};
    excess_.push(never_negative(step));
    depth_mm_ = fma(step.span_h, step.mean, depth_mm_);
  }
  HWY_INLINE void wait(const Real& dry_h) { dry_h_ = dry_h_ + dry_h; }

  /// Returns the depth of the excess.
  HWY_INLINE Real finish() {
    excess_.set_start_h(excess_.start_h() + keep(depth_mm_ > 0.0F, lead_h_));
    return depth_mm_;
  }

 private:
  Hyetograph& excess_;
  Real dry_h_ = 0.0F, lead_h_ = 0.0F, depth_mm_ = 0.0F;
};

/// The part of a step between two shares of its span.
HWY_INLINE Step part_of(const Real& span_h, const Parabola& rate, const Real& from, const Real& to) {
  const Real share = to - from;
  const Real first = rate.at(from);
  const Real last = rate.at(to);
  return {span_h * share, fnma(rate.c * (1.0F / 6), share * share, 0.5F * (first + last)), first, last};
}

/// `net` is the rain less the loss rate. Gives `parts` what lies above zero, cut where it crosses, and returns its
/// depth.
template <class Parts>
HWY_INLINE Real add_surplus(const Step& net, Parts& parts) {
  const auto add = [&](const Real& dry_h, const Step& part) HWY_ATTR __attribute__((always_inline)) {
    parts.add(dry_h, part);
    return max(part.span_h * part.mean, 0.0F);
  };
  const Mask above = most_rate(net) > 0.0F;
  if (!any(above)) {
    parts.wait(net.span_h);
    return 0.0F;
  }
  const Mask mixed = above & (least_rate(net) < 0.0F);
  if (!any(mixed)) return add(0.0F, net);
  const Parabola surplus(net);
  const auto [up, down] = Crossings(surplus, mixed);
  const Real from = keep(mixed & (net.first <= 0.0F), up);
  const Real to = select(down > from, down, 1.0F);
  const Real depth_mm = add(net.span_h * from, select(mixed, part_of(net.span_h, surplus, from, to), net));
  const Real again = select(up > to, up, 1.0F);
  parts.wait(net.span_h * (again - to));
  return any(again < 1.0F) ? depth_mm + add(0.0F, part_of(net.span_h, surplus, again, 1.0F)) : depth_mm;
}

}  // namespace spate::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
