// From a pack of prepared events to the excess in each zone.
#if defined(SPATE_KERNELS_EXCESS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SPATE_KERNELS_EXCESS_INL
#undef SPATE_KERNELS_EXCESS_INL
#else
#define SPATE_KERNELS_EXCESS_INL
#endif

#include "kernels/beta_pattern-inl.hh"
#include "kernels/curve_number-inl.hh"
#include "kernels/green_ampt-inl.hh"
#include "kernels/pulses-inl.hh"
#include "kernels/rate_loss-inl.hh"
#include "kernels/zones-inl.hh"

HWY_BEFORE_NAMESPACE();
namespace spate::HWY_NAMESPACE {

/// Leaves each zone's excess in the scratch space, and returns its depth over the catchment. `observe(zone, rain,
/// excess)` sees each zone once it is done.
template <class Observer>
Real find_excess(const Events& events, Scratch& scratch, const Observer& observe) {
  const Parameters& parameters = events.parameters();
  const Storm& storm = parameters.scenario.storm;
  Hyetograph pattern(scratch.pattern);
  std::visit(
      [&](const auto& method) HWY_ATTR {
        storm.pulses ? lay_out_in_pulses(method, events, pattern, scratch.cells) : lay_out(method, events, pattern);
      },
      storm.pattern);
  Real total_mm = 0.0F;
  for (std::size_t zone = 0; zone < parameters.zone_areas.size(); ++zone) {
    Hyetograph rain = rain_in_zone(zone, events, scratch);
    if (storm.pulses && std::holds_alternative<ZonedPattern>(storm.pattern)) {
      level_in_pulses(rain, events[Quantity::duration_h], events[Quantity::pulses], scratch.cells);
    }
    Hyetograph excess(scratch.excess[zone]);
    const auto area = static_cast<float>(parameters.zone_areas[zone]);
    const auto lose = [&](const auto& loss) HWY_ATTR {
      return storm.pulses ? apply_in_pulses(loss, events, rain, excess) : apply(loss, events, rain, excess);
    };
    std::visit([&](const auto& loss) HWY_ATTR { total_mm = fma(area, lose(loss), total_mm); },
               parameters.scenario.loss);
    observe(zone, rain, excess);
  }
  return total_mm;
}

}  // namespace spate::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
