// SCS unit hydrographs: a translation in continuous time, or Saf's discrete convolution for a storm of pulses.
#if defined(SPATE_KERNELS_SCS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SPATE_KERNELS_SCS_INL
#undef SPATE_KERNELS_SCS_INL
#else
#define SPATE_KERNELS_SCS_INL
#endif

#include "kernels/translation-inl.hh"

HWY_BEFORE_NAMESPACE();
namespace spate::HWY_NAMESPACE {

inline void prepare(const ScsRouting& /*routing*/, const Parameters& /*parameters*/, const Rows& rows) {
  constexpr float kResponse = 0.25F;  // tuned, both as shares of the time of concentration
  constexpr float kDetail = 0.005F;
  rows.set(Plan::response_h, kResponse * concentration_h(rows));
  rows.set(Plan::detail_h, kDetail * concentration_h(rows));
}

/// Saf's equations 10 to 12, on excess that is level in pulses.
class DiscreteHydrograph {
 public:
  HWY_INLINE DiscreteHydrograph(const ScsRouting& routing, const Events& events, const Hyetograph& excess)
      : pulse_h_(excess[0].span_h),
        per_peak_time_(pulse_h_ /
                       fma(0.5F, pulse_h_,
                           static_cast<float>(kScsLag) * clamp(events[Quantity::concentration_h], 0.0F, kLongestH))),
        ordinates_(routing.shape == ScsShape::curvilinear ? events.parameters().translation.ordinates.data()
                                                          : nullptr) {}

  [[nodiscard]] HWY_INLINE Real pulse_h() const { return pulse_h_; }

  /// The time to peak, in pulses.
  [[nodiscard]] HWY_INLINE Real peak_time() const { return 1.0F / per_peak_time_; }

  /// The flow that 1 mm/h for one pulse gives this many pulses after it began.
  [[nodiscard]] HWY_INLINE Real response(const Real& pulses) const {
    const Real x = pulses * per_peak_time_;
    // The triangle rises to its peak at x = 1 and ends at 8/3, so a height of 0.75 gives it unit area.
    return 0.75F * per_peak_time_ * (ordinates_ == nullptr ? max(min(x, fnma(0.6F, x, 1.6F)), 0.0F) : curvilinear(x));
  }

 private:
  [[nodiscard]] HWY_INLINE Real curvilinear(const Real& x) const {
    const Real tenths = clamp(10.0F * x, 0.0F, 50.0F);
    const Word below = to_word(tenths);
    const Real low = gather(ordinates_, below);
    return fma(gather(ordinates_ + 1, below) - low, tenths - to_real(below), low);
  }

  Real pulse_h_, per_peak_time_;
  const float* ordinates_;
};

inline Real peak_flow(const ScsRouting& routing, const Events& events, Scratch& scratch) {
  if (!events.parameters().scenario.storm.pulses) return translated_peak(events, scratch);
  const Hyetograph excess(scratch.excess[0]);
  const DiscreteHydrograph unit(routing, events, excess);
  const std::size_t pulses = excess.size();
  // The flow rises until the first pulse peaks and falls once the last has, so only the terms between can be largest.
  const Real first_term = floor(unit.peak_time());
  const Cells responses(scratch.cells, 2 * pulses, false);
  for (std::size_t i = 0; i < responses.size(); ++i) {
    responses.set(i, unit.response(first_term + (static_cast<float>(i + 1) - static_cast<float>(pulses))));
  }
  const auto flow = [&](std::size_t term) HWY_ATTR {
    Real sum = 0.0F;
    for (std::size_t j = 0; j < pulses; ++j) sum = fma(excess[j].mean, responses[pulses - 1 + term - j], sum);
    return sum;
  };
  Real peak = flow(0);
  for (std::size_t j = 0; j < pulses; ++j) peak = max(peak, keep(excess[j].span_h > 0.0F, flow(j + 1)));
  return peak;
}

/// The discrete form is straight between its terms.
inline std::vector<double> flow_over_time(const ScsRouting& routing, const Events& events, Scratch& scratch,
                                          Times times) {
  if (!events.parameters().scenario.storm.pulses) return translated_flow(events, scratch, times);
  const Hyetograph excess(scratch.excess[0]);
  const DiscreteHydrograph unit(routing, events, excess);
  const double base = std::ceil(table_of(routing.shape).time.back() * unit.peak_time().first_lane());
  const auto term = [&](double n) HWY_ATTR {
    Real flow = 0.0F;
    for (auto j = static_cast<std::size_t>(std::max(n - base, 0.0)); j < excess.size() && static_cast<double>(j) < n;
         ++j) {
      flow = fma(excess[j].mean, unit.response(static_cast<float>(n - static_cast<double>(j))), flow);
    }
    return double{flow.first_lane()};
  };
  std::vector<double> flow;
  for (double place = 0; place < base + static_cast<double>(excess.size()) - 1;) {
    place = static_cast<double>(flow.size()) * times.step_h / unit.pulse_h().first_lane();
    flow.push_back(std::lerp(term(std::floor(place)), term(std::floor(place) + 1), place - std::floor(place)));
  }
  return flow;
}

}  // namespace spate::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
