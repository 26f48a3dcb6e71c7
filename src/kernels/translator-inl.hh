// The flow on equal cells of Clark and SCS routing: a linear reservoir, if there is one, and then a filter.
#if defined(SPATE_KERNELS_TRANSLATOR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SPATE_KERNELS_TRANSLATOR_INL
#undef SPATE_KERNELS_TRANSLATOR_INL
#else
#define SPATE_KERNELS_TRANSLATOR_INL
#endif

#include "kernels/cells-inl.hh"
#include "kernels/events-inl.hh"
#include "kernels/linear_store-inl.hh"

HWY_BEFORE_NAMESPACE();
namespace spate::HWY_NAMESPACE {

template <class Source>
HWY_INLINE Real concentration_h(const Source& source) {
  return clamp(source[Quantity::concentration_h],
               source[Quantity::duration_h] * static_cast<float>(1 / kMostConcentrations), kLongestH);
}

/// The reservoir and the translation commute. Taking the reservoir first lets a stretch start from its exact state.
class Translator {
 public:
  HWY_INLINE Translator(const Events& events, Scratch& scratch)
      : concentration_h_(concentration_h(events)),
        per_storage_(0.0F),
        stores_(std::holds_alternative<ClarkRouting>(events.parameters().scenario.routing)),
        scratch_(scratch) {
    if (stores_) per_storage_ = 1.0F / clamp(events[Quantity::storage_h], 1e-6F, kLongestH);
  }

  [[nodiscard]] HWY_INLINE Real cell_h(const Filter& filter) const {
    return concentration_h_ / static_cast<float>(filter.cells_per_concentration);
  }

  /// Treating the reservoir's outflow as level in each cell adds this times the flow's second difference.
  [[nodiscard]] HWY_INLINE Real smear(const Filter& filter) const {
    return stores_ ? Decay(cell_h(filter) * per_storage_).phi1 * (1.0F / 12) : Real(0.0F);
  }

  /// Whether there is a reservoir, and it is much quicker than a cell.
  [[nodiscard]] HWY_INLINE Mask quick(const Filter& filter) const { return cell_h(filter) * per_storage_ > kQuickCell; }

  /// Adds the flow at times first_h, first_h + one cell, and so on. Centring is more exact, but lets a trace of a
  /// burst run a cell ahead of it.
  HWY_NOINLINE void route(const Filter& filter, const Real& first_h, bool centred, const Cells& flow) const {
    const Real cell = cell_h(filter);
    for (std::size_t zone = 0; zone < filter.zones.size(); ++zone) {
      const Taps& taps = filter.zones[zone];
      const Hyetograph excess(scratch_.excess[zone]);
      const Real origin_h = fnma(cell, static_cast<float>(taps.first + taps.shares.size() + kMargin), first_h);
      const Cells cells(scratch_.cells, flow.size() + taps.shares.size() - 1 + 2 * kMargin, false);
      Spreader(scratch_.translation.entries, cells.size()).spread(excess, origin_h, cell, centred, cells);
      if (stores_) pass_reservoir(outflow_at(excess, origin_h), cell, cells);
      convolve(taps.shares, cells, flow);
    }
  }

  /// Flows are made in fours.
  static std::size_t padded(std::size_t count) { return (count + 3) / 4 * 4; }

 private:
  static constexpr std::size_t kMargin = 2;  ///< cells at each end that centring leaves unfinished
  static constexpr float kQuickCell = 2;     ///< tuned, in storage times

  [[nodiscard]] HWY_INLINE Real outflow_at(const Hyetograph& excess, const Real& time_h) const {
    Real outflow = 0.0F;
    Real left_h = time_h - excess.start_h();
    for (std::size_t j = 0; j < excess.size() && any(left_h > 0.0F); ++j) {
      Step rest = excess[j];
      const Real span = rest.span_h;
      const Step part = take(rest, span > max(left_h, 0.0F), max(left_h, 0.0F) / max(span, kTiny));
      outflow = Decay(part.span_h * per_storage_).single(outflow, Parabola(part));
      left_h = left_h - span;
    }
    return outflow * Decay(max(left_h, 0.0F) * per_storage_).kept;
  }

  /// Turns each cell's mean inflow into its mean outflow.
  HWY_INLINE void pass_reservoir(Real outflow, const Real& cell, const Cells& cells) const {
    const Decay decay(cell * per_storage_);
    const Real gained = decay.z * decay.phi1;
    const Real passed = decay.z * decay.phi2;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const Real gap = cells[i] - outflow;
      cells.set(i, fma(passed, gap, outflow));
      outflow = fma(gained, gap, outflow);
    }
  }

  static HWY_INLINE void convolve(const std::vector<float>& shares, const Cells& cells, const Cells& flow) {
    for (std::size_t at = 0; at < flow.size(); at += 4) {
      Real first = flow[at];
      Real second = flow[at + 1];
      Real third = flow[at + 2];
      Real fourth = flow[at + 3];
      for (std::size_t k = kMargin; k < kMargin + shares.size(); ++k) {
        const Real share = shares[kMargin + shares.size() - 1 - k];
        first = fma(share, cells[at + k], first);
        second = fma(share, cells[at + k + 1], second);
        third = fma(share, cells[at + k + 2], third);
        fourth = fma(share, cells[at + k + 3], fourth);
      }
      flow.set(at, first);
      flow.set(at + 1, second);
      flow.set(at + 2, third);
      flow.set(at + 3, fourth);
    }
  }

  Real concentration_h_, per_storage_;
  bool stores_;
  Scratch& scratch_;
};

}  // namespace spate::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
