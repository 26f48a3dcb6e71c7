// The depth of a storm, from its duration and rarity.
#if defined(SPATE_KERNELS_DEPTH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SPATE_KERNELS_DEPTH_INL
#undef SPATE_KERNELS_DEPTH_INL
#else
#define SPATE_KERNELS_DEPTH_INL
#endif

#include "kernels/adjustments-inl.hh"
#include "kernels/zones-inl.hh"

HWY_BEFORE_NAMESPACE();
namespace spate::HWY_NAMESPACE {

inline Real depth_mm(const TableDepth& /*depth*/, const DepthTables& tables, const Rows& rows) {
  const Place row = locate(tables.log_duration, log(rows[Quantity::duration_h]));
  const Place column = locate(tables.log_ari, log(rows[Quantity::rain_ari_years]));
  const auto columns = static_cast<std::uint32_t>(tables.log_ari.knots.size());
  const Word cell = row.gap * columns + column.gap;
  const float* table = tables.log_depth.data();
  return between(exp(between(gather(table, cell), gather(table + columns, cell), row.along)),
                 exp(between(gather(table + 1, cell), gather(table + columns + 1, cell), row.along)), column.along);
}

inline Real depth_mm(const ReductionDepth& /*depth*/, const DepthTables& tables, const Rows& rows) {
  return exp(interpolate(tables.log_duration, tables.log_ratio, log(rows[Quantity::duration_h]))) *
         interpolate(tables.log_ari, tables.daily_mm, log(rows[Quantity::rain_ari_years]));
}

inline Real depth_mm(const FormulaDepth& /*depth*/, const DepthTables& /*tables*/, const Rows& rows) {
  const Real duration = rows[Quantity::duration_h];
  const Real aep = -expm1(-1.0F / rows[Quantity::rain_ari_years]);
  const Real exponent = fma(rows[Quantity::formula_x], log(max(aep, kTiny)),
                            rows[Quantity::formula_n] * log(duration + rows[Quantity::formula_c]));
  return duration * rows[Quantity::formula_k] * exp(min(-exponent, kMostExponent));
}

inline Real depth_mm(const GumbelMomentsDepth& depth, const DepthTables& /*tables*/, const Rows& rows) {
  const Real log_minutes = log(60.0F * rows[Quantity::duration_h]);
  const Real scaled = max(log_minutes - static_cast<float>(std::log(depth.b)), kTiny);
  const Real mean = static_cast<float>(depth.a) * exp(static_cast<float>(depth.c) * log(scaled));
  Real log_sd = 0.0F;
  for (std::size_t i = depth.log_sd_coefficients.size(); i-- > 0;) {
    log_sd = fma(log_sd, log_minutes, static_cast<float>(depth.log_sd_coefficients[i]));
  }
  constexpr auto kScale = static_cast<float>(std::numbers::sqrt2 * std::numbers::sqrt3 / std::numbers::pi);
  return fma(exp(min(log_sd, kMostExponent)) * kScale,
             log(rows[Quantity::rain_ari_years]) - std::numbers::egamma_v<float>, mean);
}

/// The far tail of a depth formula, weighing under 1e-20, would otherwise overflow single precision.
inline constexpr float kDeepestStormMm = 1e9F;

template <class Method>
requires std::is_convertible_v<Method, Depth>
void prepare(const Method& depth, const Parameters& parameters, const Rows& rows) {
  rows.set(Quantity::duration_h, max(rows[Quantity::duration_h], 1e-6F));
  const Real at_point =
      depth_mm(depth, parameters.depth, rows) * rows[Quantity::depth_factor] * adjust_depth(parameters, rows);
  share_among_zones(clamp(at_point, 0.0F, kDeepestStormMm), parameters, rows);
}

}  // namespace spate::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
