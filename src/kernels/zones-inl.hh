// Rain that differs between the zones of a routing.
#if defined(SPATE_KERNELS_ZONES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SPATE_KERNELS_ZONES_INL
#undef SPATE_KERNELS_ZONES_INL
#else
#define SPATE_KERNELS_ZONES_INL
#endif

#include "kernels/level_patterns-inl.hh"

HWY_BEFORE_NAMESPACE();
namespace spate::HWY_NAMESPACE {

/// The Thiessen-weighted gauge factor of a zone.
template <class Source>
HWY_INLINE Real zone_factor(std::size_t zone, const Parameters& parameters, const Source& source) {
  const std::vector<double>& weights = std::get<ClarkRouting>(parameters.scenario.routing).zone_weights[zone];
  Real factor = 0.0F;
  for (std::size_t gauge = 0; gauge < weights.size(); ++gauge) {
    if (weights[gauge] > 0) factor = fma(static_cast<float>(weights[gauge]), source[gauge_factor(gauge)], factor);
  }
  return factor;
}

/// An event's depth is the mean over its zones.
inline void share_among_zones(const Real& depth_mm, const Parameters& parameters, const Rows& rows) {
  const bool even = parameters.scenario.storm.gauge_factors.empty();
  Real mean = even ? 1.0F : 0.0F;
  Real most = mean;
  for (std::size_t zone = 0; !even && zone < parameters.zone_areas.size(); ++zone) {
    const Real factor = zone_factor(zone, parameters, rows);
    mean = fma(static_cast<float>(parameters.zone_areas[zone]), factor, mean);
    most = max(most, factor);
  }
  rows.set(Quantity::depth_mm, depth_mm * mean);
  rows.set(Plan::mean_factor, mean);
  rows.set(Plan::wettest_mm, keep(mean > 0.0F, depth_mm * most));
}

/// The scratch space holds the pattern at the catchment's mean depth.
inline Hyetograph rain_in_zone(std::size_t zone, const Events& events, Scratch& scratch) {
  const Storm& storm = events.parameters().scenario.storm;
  const Hyetograph pattern(scratch.pattern);
  Hyetograph rain(scratch.rain);
  if (const auto* zoned = std::get_if<ZonedPattern>(&storm.pattern)) {
    lay_out(zoned->parts[zone], events, rain);
    return rain;
  }
  if (storm.gauge_factors.empty()) return pattern;
  const Real factor = zone_factor(zone, events.parameters(), events) / events[Plan::mean_factor];
  rain.clear(pattern.level());
  for (std::size_t j = 0; j < pattern.size(); ++j) rain.push(scaled(pattern[j], factor));
  return rain;
}

}  // namespace spate::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
