// Routing through stores that are stepped forward in time. `stores_of(routing, events)` supplies them.
#if defined(SPATE_KERNELS_STORES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SPATE_KERNELS_STORES_INL
#undef SPATE_KERNELS_STORES_INL
#else
#define SPATE_KERNELS_STORES_INL
#endif

#include <algorithm>

#include "kernels/nonlinear_storage-inl.hh"
#include "kernels/wackermann_peak-inl.hh"

HWY_BEFORE_NAMESPACE();
namespace spate::HWY_NAMESPACE {

/// The highest outflow, in mm/h.
template <class Routing>
HWY_NOINLINE Real peak_flow(const Routing& routing, const Events& events, Scratch& scratch) {
  const Hyetograph excess(scratch.excess[0]);
  auto stores = stores_of(routing, events);
  for (std::size_t j = 0; j < excess.size(); ++j) stores.feed(excess[j], excess.level());
  return stores.peak();
}

/// The outflow in mm/h at even times, of the event that fills the pack, until a millionth of its excess is left.
/// A store with m well below 1 would take years over that, so it also ends at a hundred-thousandth of the peak.
template <class Routing>
std::vector<double> flow_over_time(const Routing& routing, const Events& events, Scratch& scratch, Times times) {
  constexpr float kLastStorage = 1e-6F;
  constexpr double kLastFlow = 1e-5;
  const Hyetograph excess(scratch.excess[0]);
  const float excess_mm = events[Quantity::excess_mm].first_lane();
  auto stores = stores_of(routing, events);
  double now_h = excess.start_h().first_lane();
  std::vector<double> flow(static_cast<std::size_t>(now_h / times.step_h) + 1);
  for (std::size_t j = 0; j < excess.size(); ++j) {
    Step rest = excess[j];
    const double end_h = now_h + rest.span_h.first_lane();
    for (double next_h = 0; (next_h = static_cast<double>(flow.size()) * times.step_h) < end_h; now_h = next_h) {
      // Set afresh each time, or rounding would add up over a long step.
      rest.span_h = static_cast<float>(end_h - now_h);
      stores.feed(take(rest, rest.span_h > 0.0F, static_cast<float>((next_h - now_h) / (end_h - now_h))),
                  excess.level());
      flow.push_back(stores.flow().first_lane());
    }
    rest.span_h = static_cast<float>(end_h - now_h);
    stores.feed(rest, excess.level());
    now_h = end_h;
  }
  double highest = std::ranges::max(flow);
  do {
    const double next_h = static_cast<double>(flow.size()) * times.step_h;
    stores.feed(level_step(static_cast<float>(next_h - now_h), 0.0F), true);
    flow.push_back(stores.flow().first_lane());
    highest = std::max(highest, flow.back());
    now_h = next_h;
  } while (now_h < times.until_h && stores.stored_mm().first_lane() > kLastStorage * excess_mm &&
           flow.back() >= kLastFlow * highest);
  return flow;
}

}  // namespace spate::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
