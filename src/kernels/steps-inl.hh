// Rain or excess over time, as patterns hand it to losses and losses to routings.
#if defined(SPATE_KERNELS_STEPS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SPATE_KERNELS_STEPS_INL
#undef SPATE_KERNELS_STEPS_INL
#else
#define SPATE_KERNELS_STEPS_INL
#endif

#include "kernels/math-inl.hh"
#include "kernels/route.hh"

HWY_BEFORE_NAMESPACE();
namespace spate::HWY_NAMESPACE {

/// A stretch of time over which the intensity is a parabola, given by its mean and its end values in mm/h. The depth
/// is exact and the shape is good to third order, so a dozen steps do the work of hundreds of level ones.
///
/// A step with no span changes nothing, which lets lanes that need fewer steps wait for those that need more.
struct Step {
  Real span_h, mean, first, last;
};

HWY_INLINE Step level_step(const Real& span_h, const Real& rate) { return {span_h, rate, rate, rate}; }

HWY_INLINE Step select(const Mask& mask, const Step& yes, const Step& no) {
  return {select(mask, yes.span_h, no.span_h), select(mask, yes.mean, no.mean), select(mask, yes.first, no.first),
          select(mask, yes.last, no.last)};
}

/// Bounds on the intensity: a parabola lies between the least and the greatest of its three Bézier points.
HWY_INLINE Real middle_point(const Step& step) { return fma(3.0F, step.mean, -(step.first + step.last)); }
HWY_INLINE Real least_rate(const Step& step) { return min(middle_point(step), min(step.first, step.last)); }
HWY_INLINE Real most_rate(const Step& step) { return max(middle_point(step), max(step.first, step.last)); }

/// Ends of at most three times the mean keep the parabola from dipping below zero (Fritsch and Carlson, 1980).
HWY_INLINE Step never_negative(const Step& step) {
  const Real most = 3.0F * step.mean;
  return {step.span_h, step.mean, min(step.first, most), min(step.last, most)};
}

/// a + b·x + c·x², for x from 0 to 1 along a step.
struct Parabola {
  Real a, b, c;

  HWY_INLINE explicit Parabola(const Step& step)
      : a(step.first), b(), c(3.0F * ((step.first - step.mean) + (step.last - step.mean))) {
    b = step.last - step.first - c;
  }
  [[nodiscard]] HWY_INLINE Real at(const Real& x) const { return fma(fma(c, x, b), x, a); }
  [[nodiscard]] HWY_INLINE Real mean_until(const Real& x) const { return fma(fma(c * (1.0F / 3), x, b * 0.5F), x, a); }
  [[nodiscard]] HWY_INLINE Real mean_from(const Real& x) const {
    return fma(c * (1.0F / 3), fma(x, x, x + 1.0F), fma(b * 0.5F, x + 1.0F, a));
  }
};

/// Takes the first `share` off `rest` and returns it. Where `cut` is false it takes the whole, leaving no span.
HWY_INLINE Step take(Step& rest, const Mask& cut, const Real& share) {
  const Parabola rate(rest);
  const Real middle = max(rate.at(share), 0.0F);
  const Step head = select(cut, Step{rest.span_h * share, max(rate.mean_until(share), 0.0F), rest.first, middle}, rest);
  rest = select(cut, Step{rest.span_h - head.span_h, max(rate.mean_from(share), 0.0F), middle, rest.last},
                level_step(0.0F, 0.0F));
  return head;
}

/// The top of the cubic between two values, given its slope per whole step at each end: `rise` > 0 ≥ `fall`.
struct Crest {
  Real place, height;

  HWY_INLINE Crest(const Real& before, const Real& after, const Real& rise, const Real& fall) : place(), height() {
    const Parabola slope(Step{1.0F, after - before, rise, fall});
    const Real root = sqrt(max(fnma(4.0F * slope.a, slope.c, slope.b * slope.b), 0.0F));
    place = clamp(2.0F * slope.a / max(root - slope.b, kTiny), 0.0F, 1.0F);
    height = fma(place, slope.mean_until(place), before);
  }
};

/// The steps of a pack of events.
class Hyetograph {
 public:
  explicit Hyetograph(StepStore& store) : store_(store) {}

  /// `level` promises that every step will have one intensity throughout.
  HWY_INLINE void clear(bool level) {
    store_.size = 0;
    store_.level = level;
    set_start_h(0.0F);
  }

  [[nodiscard]] std::size_t size() const { return store_.size; }
  [[nodiscard]] bool level() const { return store_.level; }

  /// The dry time before the first step.
  [[nodiscard]] HWY_INLINE Real start_h() const { return Real::load(store_.start_h.data()); }
  HWY_INLINE void set_start_h(const Real& start_h) { start_h.store(store_.start_h.data()); }

  HWY_INLINE Step operator[](std::size_t j) const {
    const float* at = &store_.values[j * kFloats];
    return {Real::load(at), Real::load(at + kLanes), Real::load(at + 2 * kLanes), Real::load(at + 3 * kLanes)};
  }
  HWY_INLINE void set(std::size_t j, const Step& step) {
    float* at = &store_.values[j * kFloats];
    step.span_h.store(at);
    step.mean.store(at + kLanes);
    step.first.store(at + 2 * kLanes);
    step.last.store(at + 3 * kLanes);
  }
  HWY_INLINE void push(const Step& step) {
    if (HWY_UNLIKELY((size() + 1) * kFloats > store_.values.size())) store_.values.resize(2 * (size() + 32) * kFloats);
    set(store_.size++, step);
  }

 private:
  static constexpr std::size_t kFloats = 4 * kLanes;
  StepStore& store_;
};

HWY_INLINE Step scaled(const Step& step, const Real& factor) {
  return {step.span_h, step.mean * factor, step.first * factor, step.last * factor};
}

}  // namespace spate::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
