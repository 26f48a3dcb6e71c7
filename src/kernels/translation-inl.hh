// Clark and SCS routing in continuous time.
//
// Coarse cells cover the whole storm, and give the peak where the flow is smooth. Wherever it is not, and might be
// higher than the best so far, a short stretch is done again on finer cells.
#if defined(SPATE_KERNELS_TRANSLATION_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SPATE_KERNELS_TRANSLATION_INL
#undef SPATE_KERNELS_TRANSLATION_INL
#else
#define SPATE_KERNELS_TRANSLATION_INL
#endif

#include "kernels/translator-inl.hh"

HWY_BEFORE_NAMESPACE();
namespace spate::HWY_NAMESPACE {

/// Tuned, as shares of the highest coarse flow: what is lower hides no peak, and a roughness below this is smooth.
inline constexpr float kLowestCandidate = 0.7F;
inline constexpr float kSmoothRoughness = 0.005F;
/// A rough cell is refined only if it might pass the best peak by this factor: a fifth of the 0.5% rule.
inline constexpr float kWorthRefining = 1.001F;
/// Tuned: a cell takes a finer filter if its bound passes its flow by this factor, or by the second if there are jumps.
inline constexpr float kSharpPeak = 1.1F;
inline constexpr float kSharpPeakAtJumps = 1.03F;
/// Tuned: how many times its roughness a cell may be too low, where a quick reservoir leaves jumps unrounded.
inline constexpr float kMarginAtJumps = 3;

struct PeakBounds {
  Real best;  ///< the peak of the smooth parts
  Real most;  ///< the highest bound on a rough one
};

/// Leaves in `bound` how high each rough part of `flow` might be: `margin` times its roughness above itself.
inline PeakBounds bound_peak(const Cells& flow, const Real& count, const Real& smear, const Real& margin,
                             const Cells& bound) {
  Real highest = 0.0F;
  Real place = 0.0F;
  for (std::size_t i = 0; i < flow.size(); ++i, place = place + 1.0F)
    highest = max(highest, keep(count > place, flow[i]));
  const Real least_high = kLowestCandidate * highest / margin;
  const Real most_smooth = kSmoothRoughness * highest;
  PeakBounds found{0.0F, 0.0F};
  place = 4.0F;
  for (std::size_t i = 2; i + 2 < flow.size(); ++i, place = place + 1.0F) {
    const Real here = flow[i];
    const Mask high = (here > least_high) & (count > place);
    if (!any(high)) continue;
    const Real bend = fnma(2.0F, here, flow[i - 1] + flow[i + 1]);
    const Real slope = 0.5F * (flow[i + 1] - flow[i - 1]);
    const Real third = fnma(4.0F, slope, flow[i + 2] - flow[i - 2]);
    const Real fourth = fnma(4.0F, bend, fnma(2.0F, here, flow[i - 2] + flow[i + 2]));
    const Real roughness = fma(0.25F, abs(third), abs(fourth));
    // The top of the parabola through three points, within half a cell of this one.
    const Real offset = clamp(slope / max(-bend, kTiny), -0.5F, 0.5F);
    const Real top = keep(high, fma(offset, fma(0.5F * offset, bend, slope), fnma(smear, bend, here)));
    const Mask rough = high & (roughness > most_smooth);
    found.best = max(found.best, select(rough, 0.0F, top));
    if (!any(rough)) continue;
    bound.set(i, keep(rough, fma(margin, roughness, top)));
    found.most = max(found.most, bound[i]);
  }
  return found;
}

inline Real translated_peak(const Events& events, Scratch& scratch) {
  const Translation& filters = events.parameters().translation;
  const Translator translator(events, scratch);
  const Real cell_h = translator.cell_h(filters.coarse);
  Real first_h = HUGE_VALF;
  Real last_h = 0.0F;
  for (std::size_t zone = 0; zone < filters.coarse.zones.size(); ++zone) {
    const Hyetograph excess(scratch.excess[zone]);
    Real end_h = excess.start_h();
    first_h = min(first_h, end_h);
    for (std::size_t j = 0; j < excess.size(); ++j) end_h = end_h + excess[j].span_h;
    last_h = max(last_h, end_h);
  }
  first_h = fnma(2.0F, cell_h, first_h);
  // Once the last excess has arrived the flow only falls.
  const Real count = ceil((last_h - first_h) / cell_h) + static_cast<float>(filters.coarse.length + 5);
  const Cells flow(scratch.translation.flow, Translator::padded(static_cast<std::size_t>(greatest(count))));
  translator.route(filters.coarse, first_h, true, flow);
  const Cells bound(scratch.translation.bound, flow.size());
  // Two bursts that meet two jumps can overlap for much less than a cell.
  const Real margin = select(translator.quick(filters.coarse), filters.jumps ? kMarginAtJumps : 1.0F, 1.0F);
  const PeakBounds found = bound_peak(flow, count, translator.smear(filters.coarse), margin, bound);
  Real best = found.best;
  if (!any(found.most > kWorthRefining * best)) return best;

  while (true) {
    Real most = 0.0F;
    Real where = 0.0F;
    for (std::size_t i = 0; i < bound.size(); ++i) {
      where = select(bound[i] > most, static_cast<float>(i), where);
      most = max(most, bound[i]);
    }
    const Mask open = most > kWorthRefining * best;
    if (!any(open)) return best;
    Real coarse = 0.0F;
    for (std::size_t i = 0; i < bound.size(); ++i) {
      const Real distance = abs(where - static_cast<float>(i));
      coarse = select(distance < 0.5F, flow[i], coarse);
      bound.set(i, keep(distance > 1.5F, bound[i]));
    }
    // Where a burst meets a corner or a jump of the time-area curve, only the reservoir rounds the peak.
    const Mask quick = translator.quick(filters.coarse);
    Real level = keep(quick | (most > (filters.jumps ? kSharpPeakAtJumps : kSharpPeak) * coarse), 1.0F);
    if (filters.jumps) level = select(quick & (most > kSharpPeak * coarse), 2.0F, level);
    for (std::size_t n = 0; n < filters.finer.size(); ++n) {
      const Filter* filter = &filters.finer[n];
      const Mask wanted = open & (abs(level - static_cast<float>(n)) < 0.5F);
      if (!any(wanted)) continue;
      const std::size_t ratio = filter->cells_per_concentration / filters.coarse.cells_per_concentration;
      const Cells stretch(scratch.translation.fine_flow, Translator::padded(3 * ratio));
      // A lane with nothing to do looks before the storm, where it meets no steps.
      const Real from = select(wanted, where + (0.5F / static_cast<float>(ratio) - 1.5F), -8.0F);
      translator.route(*filter, fma(from, cell_h, first_h), n == 0, stretch);
      for (std::size_t i = 0; i < stretch.size(); ++i) best = max(best, keep(wanted, stretch[i]));
    }
  }
}

/// The flow of the event that fills the pack, until it has all but ended.
inline std::vector<double> translated_flow(const Events& events, Scratch& scratch, Times times) {
  const Parameters& parameters = events.parameters();
  const Translator translator(events, scratch);
  const double concentration = concentration_h(events).first_lane();
  const double duration_h = events[Quantity::duration_h].first_lane();
  const auto coarse = static_cast<double>(parameters.translation.coarse.cells_per_concentration);
  // Cells of half a step, within bounds on the memory and the work.
  constexpr double kMostCells = 2e5;
  constexpr double kMostRefinement = 64;
  const double wanted =
      std::min({2 * concentration / times.step_h, kMostCells * concentration / duration_h, kMostRefinement * coarse});
  const Filter filter = translation_filter(
      parameters.scenario.routing, static_cast<std::size_t>(coarse * std::ceil(std::max(wanted / coarse, 2.0))));
  const double cell_h = translator.cell_h(filter).first_lane();
  const Cells cells(scratch.translation.flow,
                    Translator::padded(static_cast<std::size_t>(duration_h / cell_h) + filter.length + 3));
  translator.route(filter, 0.0F, false, cells);

  std::vector<double> flow;
  const auto last = static_cast<double>(cells.size() - 1);
  for (double place = 0; (place = static_cast<double>(flow.size()) * times.step_h / cell_h) < last;) {
    const auto i = static_cast<std::size_t>(place);
    flow.push_back(std::max(
        std::lerp(double{cells[i].first_lane()}, double{cells[i + 1].first_lane()}, place - std::floor(place)), 0.0));
  }
  if (!std::holds_alternative<ClarkRouting>(parameters.scenario.routing)) {
    flow.push_back(0);
    return flow;
  }
  constexpr double kLastDecay = 14;  // storage times, which leave under a millionth of the flow
  const double storage_h = std::max(events[Quantity::storage_h].first_lane(), 1e-6F);
  for (double decays = 0; decays < kLastDecay && static_cast<double>(flow.size() - 1) * times.step_h < times.until_h;) {
    decays = (static_cast<double>(flow.size()) * times.step_h - last * cell_h) / storage_h;
    flow.push_back(std::max(cells[cells.size() - 1].first_lane() * std::exp(-decays), 0.0));
  }
  return flow;
}

inline void prepare(const ClarkRouting& /*routing*/, const Parameters& parameters, const Rows& rows) {
  const Translation& filters = parameters.translation;
  // Tuned: the response time is some fine cells and a share of the storage time, and the detail is fewer cells.
  constexpr float kResponseCells = 64;
  constexpr float kResponseOfStorage = 0.3F;
  constexpr float kDetailCells = 2;
  const Real fine_h = concentration_h(rows) / static_cast<float>(filters.finer[1].cells_per_concentration);
  const Real storage = rows[Quantity::storage_h];
  rows.set(Plan::response_h, fma(fine_h, kResponseCells, kResponseOfStorage * storage));
  rows.set(Plan::detail_h, kDetailCells * fine_h);
}

inline Real peak_flow(const ClarkRouting& /*routing*/, const Events& events, Scratch& scratch) {
  return translated_peak(events, scratch);
}

inline std::vector<double> flow_over_time(const ClarkRouting& /*routing*/, const Events& events, Scratch& scratch,
                                          Times times) {
  return translated_flow(events, scratch, times);
}

}  // namespace spate::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
