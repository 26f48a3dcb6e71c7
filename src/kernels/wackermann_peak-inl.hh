// The peak of Wackermann's cascades. It takes several short passes over the steps, each of which fits in the registers.
#if defined(SPATE_KERNELS_WACKERMANN_PEAK_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SPATE_KERNELS_WACKERMANN_PEAK_INL
#undef SPATE_KERNELS_WACKERMANN_PEAK_INL
#else
#define SPATE_KERNELS_WACKERMANN_PEAK_INL
#endif

#include "kernels/cells-inl.hh"
#include "kernels/wackermann-inl.hh"

HWY_BEFORE_NAMESPACE();
namespace spate::HWY_NAMESPACE {

/// Each step is solved exactly, and is cut only so that a peak within it can be found. What is abrupt in a step dies
/// away from its start, so the pieces can grow.
HWY_INLINE Hyetograph in_pieces(const Hyetograph& steps, const Real& longest_h, StepStore& store) {
  Real span_h = 0.0F;
  for (std::size_t j = 0; j < steps.size(); ++j) span_h = max(span_h, steps[j].span_h);
  if (!any(span_h > longest_h)) return steps;
  Hyetograph pieces(store);
  pieces.clear(false);
  for (std::size_t j = 0; j < steps.size(); ++j) {
    Step rest = steps[j];
    for (Real allowed = longest_h; HWY_UNLIKELY(any(rest.span_h > allowed));) {
      pieces.push(take(rest, rest.span_h > allowed, min(allowed / rest.span_h, 0.5F)));
      allowed = max(longest_h, 0.5F * (steps[j].span_h - rest.span_h));
    }
    pieces.push(rest);
  }
  return pieces;
}

/// Leaves the cascade's two outflows at the start and after each piece.
HWY_NOINLINE inline void run_cascade(const Hyetograph& pieces, const Real& per_k, const Cells& flows) {
  Cascade now{0.0F, 0.0F};
  flows.set(0, now.upper);
  flows.set(1, now.lower);
  for (std::size_t j = 0; j < pieces.size(); ++j) {
    const Step piece = pieces[j];
    now = now.after(piece.span_h * per_k, Parabola(piece));
    flows.set(2 * j + 2, now.upper);
    flows.set(2 * j + 3, now.lower);
  }
}

/// Follows the flow from one end of a step to the next, and finds the top wherever it turns from rising to falling.
/// Lanes turn in different steps, so the search within a step is put off until all can do it together.
class PeakFinder {
 public:
  HWY_INLINE explicit PeakFinder(const Wackermann& routing)
      : routing_(routing),
        before_{{0.0F, 0.0F}, {0.0F, 0.0F}},
        step_(level_step(0.0F, 0.0F)),
        flow_after_(0.0F),
        slope_after_(0.0F),
        crest_(0.0F) {}

  HWY_INLINE void add_turn(const Mask& turns, const Cascades& before, const Step& step, const Real& flow_after,
                           const Real& slope_after) {
    const Mask again = turns & (step_.span_h > 0.0F);
    if (any(again)) crest_ = max(crest_, keep(again, top_of_turn()));
    const auto take_from = [&](const Real& value, Real& kept) HWY_ATTR { kept = select(turns, value, kept); };
    take_from(before.one.upper, before_.one.upper);
    take_from(before.one.lower, before_.one.lower);
    take_from(before.two.upper, before_.two.upper);
    take_from(before.two.lower, before_.two.lower);
    take_from(step.span_h, step_.span_h);
    take_from(step.mean, step_.mean);
    take_from(step.first, step_.first);
    take_from(step.last, step_.last);
    take_from(flow_after, flow_after_);
    take_from(slope_after, slope_after_);
  }

  [[nodiscard]] HWY_INLINE Real highest_top() const { return max(crest_, top_of_turn()); }

 private:
  /// A cubic gives the time of the top, and the exact solution the flow there.
  [[nodiscard]] HWY_NOINLINE Real top_of_turn() const {
    const Crest crest(routing_.flow(before_), flow_after_, routing_.slope(before_) * step_.span_h,
                      slope_after_ * step_.span_h);
    const Parabola rate(step_);
    const Step head{step_.span_h * crest.place, max(rate.mean_until(crest.place), 0.0F), step_.first,
                    max(rate.at(crest.place), 0.0F)};
    return routing_.flow(routing_.after(before_, head));
  }

  const Wackermann& routing_;
  Cascades before_;  ///< this and the next three are of the last turn
  Step step_;
  Real flow_after_, slope_after_;
  Real crest_;  ///< the highest within the turns before the last
};

/// The highest outflow, in mm/h.
HWY_NOINLINE inline Real peak_flow(const WackermannRouting& /*routing*/, const Events& events, Scratch& scratch) {
  constexpr float kLongestPiece = 0.9F;  // tuned, in response times: a cubic must find the time of a top within it
  const Wackermann routing(events);
  const Real longest_h = kLongestPiece * events[Plan::response_h];
  const Hyetograph pieces = in_pieces(Hyetograph(scratch.excess[0]), longest_h, scratch.wackermann.pieces);
  const Cells one(scratch.wackermann.first_flows, 2 * pieces.size() + 2, false);
  const Cells two(scratch.wackermann.second_flows, 2 * pieces.size() + 2, false);
  run_cascade(pieces, routing.per_k1, one);
  run_cascade(pieces, routing.per_k2, two);
  const auto after_pieces = [&](std::size_t count) HWY_ATTR {
    return Cascades{{one[2 * count], one[2 * count + 1]}, {two[2 * count], two[2 * count + 1]}};
  };

  PeakFinder finder(routing);
  Real peak = 0.0F;
  Real slope = 0.0F;  // an empty store has no slope yet, and may still turn within its first step
  const auto turns_at = [&](const Cascades& next) HWY_ATTR {
    const Mask was_rising = slope >= 0.0F;
    slope = routing.slope(next);
    peak = max(peak, routing.flow(next));
    return was_rising & (slope < 0.0F);
  };
  for (std::size_t j = 0; j < pieces.size(); ++j) {
    const Mask turns = turns_at(after_pieces(j + 1));
    if (any(turns)) finder.add_turn(turns, after_pieces(j), pieces[j], routing.flow(after_pieces(j + 1)), slope);
  }
  // It runs on after the rain for as long as the flow could still pass its peak.
  Cascades now = after_pieces(pieces.size());
  for (Real done_h = 0.0F;;) {
    const Mask rising = routing.mixed(max(now.one.upper, now.one.lower), max(now.two.upper, now.two.lower)) > peak;
    if (!any(rising)) break;
    const Real span = keep(rising, max(longest_h, 0.5F * done_h));
    const Cascades next{now.one.drained(span * routing.per_k1), now.two.drained(span * routing.per_k2)};
    finder.add_turn(turns_at(next), now, level_step(span, 0.0F), routing.flow(next), slope);
    now = next;
    done_h = done_h + span;
  }
  return max(peak, finder.highest_top());
}

}  // namespace spate::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
