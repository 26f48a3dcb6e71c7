// The beta pattern, integrated along the storm.
//
// With x the fraction of the duration and s = ln(x/(1 − x)), the rain per unit of s is proportional to
// g = x^α (1 − x)^β. It is smooth and has one hump, about √(1/α + 1/β) wide, even where the intensity is infinite at
// an end of the storm. So even steps in s suit every shape: they crowd round a sharp burst and shrink geometrically
// towards the ends. One more step covers each end, where next to no rain or next to no time is left.
#if defined(SPATE_KERNELS_BETA_PATTERN_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SPATE_KERNELS_BETA_PATTERN_INL
#undef SPATE_KERNELS_BETA_PATTERN_INL
#else
#define SPATE_KERNELS_BETA_PATTERN_INL
#endif

#include "kernels/events-inl.hh"
#include "kernels/steps-inl.hh"

HWY_BEFORE_NAMESPACE();
namespace spate::HWY_NAMESPACE {

struct Shapes {
  Real alpha, beta;
};

/// Beyond these limits, which only the far tail of a distribution reaches, a storm is one burst whatever its shapes.
template <class Source>
HWY_INLINE Shapes shapes_of(const Source& source) {
  constexpr float kLeastShape = 1e-3F;
  constexpr float kMostShape = 1e5F;
  const Real alpha = source[Quantity::alpha];
  const Real beta = source[Quantity::beta];
  const Real shrink = min(kMostShape / max(max(alpha, beta), kTiny), 1.0F);
  return {max(alpha * shrink, kLeastShape), max(beta * shrink, kLeastShape)};
}

/// How far below its hump, in s, g has fallen by e^−drop: one Newton step from ln(`reach`), which is short of it.
/// ln g is concave, so the step never stops short.
HWY_INLINE Real distance_to_drop(const Shapes& shapes, const Real& drop, const Real& reach, const Real& log_reach) {
  const Real total = shapes.alpha + shapes.beta;
  const Real shrunk = shapes.alpha / reach;
  const Real fallen = fma(shapes.alpha, log_reach, total * log((shapes.beta + shrunk) / total));
  const Real slope = shapes.beta * (shapes.alpha - shrunk) / (shapes.beta + shrunk);
  return log_reach + (drop - fallen) / slope;
}

inline void plan_beta_steps(const Rows& rows) {
  // Tuned. An end step begins where ln g has dropped by kEndDrop, and by more for each halving of the fineness.
  constexpr float kEndDrop = 7.5F;
  constexpr float kEndDropPerHalving = 2.5F;
  // Tuned. Or it lasts at most kLongestEnd of the storm, times the fineness to this power.
  constexpr float kLongestEnd = 0.08F;
  constexpr float kEndFinenessPower = 6;
  // Tuned. The step in s on a quick catchment, and what is added on a slow one, in widths of the hump.
  constexpr float kQuickSpacing = 0.3F;
  constexpr float kSlowSpacing = 0.55F;
  // These bound the work for the most extreme shapes.
  constexpr float kMostLogOdds = 25;
  constexpr float kMostSteps = 1000;

  const auto [alpha, beta] = shapes_of(rows);
  const Real duration = rows[Quantity::duration_h];
  const Real fineness = rows[Plan::fineness];
  const Real total = alpha + beta;
  const Real width = sqrt(total / (alpha * beta));

  // The end steps begin where the rain left is negligible, or the time left, whichever comes first.
  const Real drop = fnma(rough_log2(fineness), kEndDropPerHalving, kEndDrop);
  const Real scores = width * sqrt(2.0F * drop);
  const Real reach = polynomial(scores, 1.0F, 1.0F, 0.5F);
  const Real log_reach = fast_log2(reach) * kLn2;
  const Real hump = fast_log2(alpha / beta) * kLn2;
  const Real brief = min(rows[Plan::detail_h] / duration, min(0.5F / (total + 1.0F), kLongestEnd));
  const Real farthest = fma(rough_log2(fineness), kEndFinenessPower, rough_log2(brief));
  // Below a shape of 1 the rain crowds into the very end, more than a parabola can show.
  const Real opening = min(farthest + min(rough_log2(alpha), 0.0F), rows[Plan::log2_opening]);
  const Real earliest = max(opening * kLn2, -kMostLogOdds);
  const Real latest = min((farthest + min(rough_log2(beta), 0.0F)) * -kLn2, kMostLogOdds);
  const Real low = max(hump - distance_to_drop({alpha, beta}, drop, reach, log_reach), earliest);
  const Real high = min(hump + distance_to_drop({beta, alpha}, drop, reach, log_reach), latest);

  // A catchment that responds faster than the burst follows the intensity itself, which needs shorter steps.
  const Real burst_h = duration / (width * sqrt(total * (total + 1.0F)));
  const Real response = rows[Plan::response_h];
  const Real spacing = fma(kSlowSpacing, response / (response + burst_h), kQuickSpacing) * fineness * min(width, 1.0F);
  const Real steps = clamp(ceil((high - low) / spacing), 1.0F, kMostSteps);
  rows.set(Plan::steps, steps);
  rows.set(Plan::first_odds, fast_exp2(low * kLog2e));
  rows.set(Plan::odds_step, max(high - low, spacing) / steps);
}

inline void prepare(const BetaPattern& /*pattern*/, const Parameters& /*parameters*/, const Rows& rows) {
  plan_beta_steps(rows);
}

inline void prepare(const JointBetaPattern& pattern, const Parameters& /*parameters*/, const Rows& rows) {
  constexpr float kMostLogShape = 80;  // exp overflows at 88
  const Real correlation = rows[Quantity::log_correlation];
  const Real z = rows[Quantity::alpha_z];
  const Real joint_z =
      fma(correlation, z, sqrt(max(fnma(correlation, correlation, 1.0F), 0.0F)) * rows[Quantity::beta_z]);
  const Real log_alpha = fma(z, static_cast<float>(pattern.log_sd_alpha), static_cast<float>(pattern.log_mean_alpha));
  const Real log_beta =
      fma(joint_z, static_cast<float>(pattern.log_sd_beta), static_cast<float>(pattern.log_mean_beta));
  rows.set(Quantity::alpha, exp(min(log_alpha, kMostLogShape)));
  rows.set(Quantity::beta, exp(min(log_beta, kMostLogShape)));
  plan_beta_steps(rows);
}

struct BetaNode {
  Real odds, per_odds;  ///< x/(1 − x), and its inverse
  Real after;           ///< 1 − x
  Real slope, bend;     ///< the first derivative of ln g in s, and minus the second

  HWY_INLINE BetaNode(const Shapes& shapes, const Real& at, const Real& per_at)
      : odds(at), per_odds(per_at), after(1.0F / (at + 1.0F)), slope(), bend() {
    slope = fnma(shapes.beta, odds, shapes.alpha) * after;
    bend = (shapes.alpha + shapes.beta) * (odds * after) * after;
  }

  /// 1/(x(1 − x)), which turns g into an intensity.
  [[nodiscard]] HWY_INLINE Real per_spread() const { return odds + per_odds + 2.0F; }
};

/// The mean of g over a step, as a share of the mean of its ends: that of an exponential, corrected for the bend.
HWY_INLINE Real share_of_ends(const Real& rise, const Real& bulge) {
  const Real squared = rise * rise;
  const Real below = fma(squared, 1.0F / 36, 1.0F);
  const Real bent = fma(bulge, fma(0.6F * bulge, below, fma(squared, 1.0F / 90, 1.0F)), below);
  // The first factors above and below make tanh(rise/2)/(rise/2).
  return fma(squared, 1.0F / 60, 1.0F) * bent / (fma(squared, 0.1F, 1.0F) * below);
}

/// The step from the storm's end to a node at distance x, in the direction of time if `alpha` is the near shape.
/// Its depth is the start of the incomplete beta function's continued fraction, and its centroid that of a power law.
HWY_INLINE Step end_step(const Shapes& shapes, const Real& x, const Real& intensity, const Real& g) {
  constexpr float kLeastFraction = 0.01F;  // keeps the mean finite and positive
  const auto& [alpha, beta] = shapes;
  const Real second = fma((beta - 1.0F) / ((alpha + 1.0F) * (alpha + 2.0F)), x, 1.0F);
  const Real mean = g / (x * alpha * max(1.0F - (alpha + beta) * x / ((alpha + 1.0F) * second), kLeastFraction));
  const Real outer = fnma(6.0F * mean, (intensity - mean) / (intensity + mean), intensity);
  return never_negative({x, mean, max(outer, 0.0F), intensity});
}

inline void lay_out_beta(const Events& events, Hyetograph& rain) {
  constexpr float kMostLog2G = 90;  // so that g times an intensity's factor stays finite
  const Shapes shapes = shapes_of(events);
  const Real steps = events[Plan::steps];
  const Real h = events[Plan::odds_step];
  const Real growth = h * polynomial(h, 1.0F, 1.0F / 2, 1.0F / 6, 1.0F / 24, 1.0F / 120, 1.0F / 720, 1.0F / 5040);

  // First in units of the duration, with g scaled to 1 at the first node.
  const Real per_growth = 1.0F / growth;
  const Real shrinkage = 1.0F / (growth + 1.0F);
  const Real first_odds = events[Plan::first_odds];
  BetaNode node(shapes, first_odds, 1.0F / first_odds);
  Real log2_g = 0.0F;
  Real g = 1.0F;
  Real intensity = node.per_spread();
  const Step opening = end_step(shapes, node.odds * node.after, intensity, g);
  rain.clear(false);
  rain.push(opening);
  Real total = opening.span_h * opening.mean;
  const auto most_steps = static_cast<std::size_t>(greatest(steps));
  for (std::size_t j = 0; j < most_steps; ++j) {
    const Mask going = steps > static_cast<float>(j);
    const Real stride = keep(going, h);
    const Real odds_gain = keep(going, growth) * node.odds;
    const BetaNode next(shapes, node.odds + odds_gain, node.per_odds * select(going, shrinkage, 1.0F));
    // The corrected trapezium rule gives the rise of ln g.
    const Real twelfth = stride * (1.0F / 12);
    const Real rise = stride * fma(twelfth, next.bend - node.bend, 0.5F * (node.slope + next.slope));
    log2_g = fma(rise, kLog2e, log2_g);
    const Real next_g = fast_exp2(min(log2_g, kMostLog2G));
    const Real depth = 0.5F * stride * (g + next_g) * share_of_ends(rise, twelfth * (node.slope - next.slope));
    const Real per_span = (node.per_odds + 1.0F) * (next.odds + 1.0F) * per_growth;
    const Real next_intensity = next_g * next.per_spread();
    rain.push(never_negative({odds_gain * node.after * next.after, depth * per_span, intensity, next_intensity}));
    total = total + depth;
    node = next;
    g = next_g;
    intensity = next_intensity;
  }
  const Step closing = end_step({shapes.beta, shapes.alpha}, node.after, intensity, g);
  rain.push({closing.span_h, closing.mean, closing.last, closing.first});
  total = fma(closing.span_h, closing.mean, total);

  const Real duration = events[Quantity::duration_h];
  const Real scale = events[Quantity::depth_mm] / duration / total;
  for (std::size_t j = 0; j < rain.size(); ++j) {
    const Step step = rain[j];
    rain.set(j, {step.span_h * duration, step.mean * scale, step.first * scale, step.last * scale});
  }
}

inline void lay_out(const BetaPattern& /*pattern*/, const Events& events, Hyetograph& rain) {
  lay_out_beta(events, rain);
}

inline void lay_out(const JointBetaPattern& /*pattern*/, const Events& events, Hyetograph& rain) {
  lay_out_beta(events, rain);
}

}  // namespace spate::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
