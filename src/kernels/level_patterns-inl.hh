// Patterns whose intensity is constant in each of their parts.
#if defined(SPATE_KERNELS_LEVEL_PATTERNS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SPATE_KERNELS_LEVEL_PATTERNS_INL
#undef SPATE_KERNELS_LEVEL_PATTERNS_INL
#else
#define SPATE_KERNELS_LEVEL_PATTERNS_INL
#endif

#include "kernels/events-inl.hh"
#include "kernels/steps-inl.hh"

HWY_BEFORE_NAMESPACE();
namespace spate::HWY_NAMESPACE {

inline void prepare(const CurvePattern& /*pattern*/, const Parameters& /*parameters*/, const Rows& rows) {
  rows.set(Plan::steps, 0.0F);
}

inline void lay_out(const CurvePattern& pattern, const Events& events, Hyetograph& rain) {
  const Real duration = events[Quantity::duration_h];
  const Real intensity = events[Quantity::depth_mm] / duration;
  rain.clear(true);
  for (std::size_t j = 1; j < pattern.time.size(); ++j) {
    const double span = pattern.time[j] - pattern.time[j - 1];
    const double slope = (pattern.cumulative[j] - pattern.cumulative[j - 1]) / span;
    rain.push(level_step(duration * static_cast<float>(span), intensity * static_cast<float>(slope)));
  }
}

inline void prepare(const ZonedPattern& /*pattern*/, const Parameters& /*parameters*/, const Rows& rows) {
  rows.set(Plan::steps, 0.0F);
  rows.set(Plan::wettest_mm, select(rows[Quantity::depth_mm] > 0.0F, HUGE_VALF, 0.0F));
}

inline void lay_out(const std::vector<double>& parts, const Events& events, Hyetograph& rain) {
  const Real span = events[Quantity::duration_h] / static_cast<float>(parts.size());
  const Real intensity = events[Quantity::depth_mm] / span;
  rain.clear(true);
  for (const double part : parts) rain.push(level_step(span, intensity * static_cast<float>(part)));
}

/// The first zone's rain; the others' is laid out as they come.
inline void lay_out(const ZonedPattern& pattern, const Events& events, Hyetograph& rain) {
  lay_out(pattern.parts[0], events, rain);
}

inline void prepare(const LibraryPattern& /*pattern*/, const Parameters& parameters, const Rows& rows) {
  const PatternTables& tables = parameters.pattern;
  const auto edges_below = [&](const std::vector<float>& edges, Quantity quantity) HWY_ATTR {
    Real count = 0.0F;
    for (const float edge : edges) count = count + keep(rows[quantity] > edge, 1.0F);
    return count;
  };
  const Word group = to_word(fma(edges_below(tables.group_edges_h, Quantity::duration_h),
                                 static_cast<float>(tables.rarity_edges_ari.size() + 1),
                                 edges_below(tables.rarity_edges_ari, Quantity::rain_ari_years)));
  const Real start = gather(tables.group_start.data(), group);
  const Real size = gather(tables.group_size.data(), group);
  const Real index = start + min(floor(rows[Quantity::pattern_pick] * size), size - 1.0F);
  rows.set(Plan::library_index, index);
  rows.set(Quantity::pattern_row, gather(tables.row.data(), to_word(index)));
  rows.set(Plan::steps, gather(tables.parts.data(), to_word(index)));
}

inline void lay_out(const LibraryPattern& /*pattern*/, const Events& events, Hyetograph& rain) {
  const PatternTables& tables = events.parameters().pattern;
  const Word first = to_word(events[Plan::library_index]) * static_cast<std::uint32_t>(tables.most_parts);
  const Real parts = events[Plan::steps];
  const Real span = events[Quantity::duration_h] / parts;
  const Real intensity = events[Quantity::depth_mm] / span;
  rain.clear(true);
  for (std::size_t j = 0; j < tables.most_parts; ++j) {
    const Mask raining = parts > static_cast<float>(j);
    if (!any(raining)) break;
    rain.push(level_step(keep(raining, span), intensity * gather(tables.shares.data() + j, first)));
  }
}

}  // namespace spate::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
