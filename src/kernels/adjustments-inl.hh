// Areal reduction and the warming factor.
#if defined(SPATE_KERNELS_ADJUSTMENTS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SPATE_KERNELS_ADJUSTMENTS_INL
#undef SPATE_KERNELS_ADJUSTMENTS_INL
#else
#define SPATE_KERNELS_ADJUSTMENTS_INL
#endif

#include <algorithm>
#include <cmath>
#include <numbers>

#include "kernels/axis-inl.hh"
#include "kernels/events-inl.hh"

HWY_BEFORE_NAMESPACE();
namespace spate::HWY_NAMESPACE {

inline constexpr float kLn10 = std::numbers::ln10_v<float>;

/// ARR's equations (Ball et al., 2019, Book 2, Chapter 4) at one area, for a duration in minutes and
/// p = 0.3 + log10 AEP. The numbers here and in `areal_factor` are theirs.
class Arr2019Equations {
 public:
  Arr2019Equations(const Arr2019Reduction& region, double area_km2) : region_(region), area_km2_(area_km2) {}

  [[nodiscard]] Real at(const Real& minutes, const Real& p) const {
    const Real brief = short_storms(min(minutes, 720.0F), p);
    const Real lengthy = long_storms(max(minutes, 1440.0F), p);
    return between(brief, lengthy, clamp(fma(minutes, 1.0F / 720, -1.0F), 0.0F, 1.0F));
  }

 private:
  [[nodiscard]] float times_area_to(double factor, double power) const {
    return static_cast<float>(factor * std::pow(area_km2_, power));
  }

  /// The form that both equations share, with `last` as the factor of p in their third term.
  [[nodiscard]] Real equation(const std::array<double, 9>& k, const Real& minutes, const Real& p,
                              const Real& last) const {
    const Real log_m = log(minutes);
    const Real main = fnma(static_cast<float>(k[0] * k[2]) / kLn10, log_m, times_area_to(k[0], k[1])) *
                      exp(static_cast<float>(-k[3]) * log_m);
    const Real by_rarity = fma(times_area_to(k[4], k[5]), exp(static_cast<float>(k[6]) * log_m), last);
    return clamp(fma(by_rarity, p, 1.0F - main), 0.0F, 1.0F);
  }

  [[nodiscard]] Real short_storms(const Real& minutes, const Real& p) const {
    const Real hump = exp((minutes - 180.0F) * (minutes - 180.0F) * (-0.021F / 1440 * kLn10));
    return equation({0.287, 0.265, 0.439, 0.36, 0.00226, 0.226, 0.125}, minutes, p,
                    times_area_to(0.0141, 0.213) * hump);
  }

  [[nodiscard]] Real long_storms(const Real& minutes, const Real& p) const {
    const std::array<double, 9>& k = region_.coefficients;
    const Real decay = exp(min(minutes * (static_cast<float>(k[8] * area_km2_ / 1440) * kLn10), kMostExponent));
    return equation(k, minutes, p, static_cast<float>(k[7]) * decay);
  }

  const Arr2019Reduction& region_;
  double area_km2_;
};

inline Real areal_factor(const Parameters& parameters, const Rows& rows) {
  const ArealReduction& reduction = parameters.scenario.storm.areal_reduction;
  if (std::holds_alternative<Distribution>(reduction)) return rows[Quantity::areal_factor];
  const Real duration = rows[Quantity::duration_h];
  const auto* region = std::get_if<Arr2019Reduction>(&reduction);
  if (region == nullptr) return read_held(parameters.adjustments.areal, log(duration));

  const double area_km2 = parameters.scenario.catchment.area_km2;
  if (area_km2 <= 1) return 1.0F;
  const Real aep = clamp(-expm1(-1.0F / rows[Quantity::rain_ari_years]), 0.0005F, 0.5F);
  const Real factor =
      Arr2019Equations(*region, std::max(area_km2, 10.0)).at(60.0F * duration, fma(log(aep), 1 / kLn10, 0.3F));
  if (area_km2 >= 10) return factor;
  return max(fnma(1.0F - factor, static_cast<float>(0.6614 * (std::pow(area_km2, 0.4) - 1)), 1.0F), 0.0F);
}

inline Real warming_factor(const Parameters& parameters, const Rows& rows) {
  const Storm& storm = parameters.scenario.storm;
  if (const auto* warming_c = std::get_if<double>(&storm.warming_c); warming_c != nullptr && *warming_c == 0)
    return 1.0F;
  const Real percent = storm.percent_per_degree
                           ? rows[Quantity::percent_per_degree]
                           : read_held(parameters.adjustments.warming, log(rows[Quantity::duration_h]));
  return exp(min(rows[Quantity::warming_c] * log1p(max(0.01F * percent, -0.999F)), kMostExponent));
}

/// Records both factors, and returns their product.
inline Real adjust_depth(const Parameters& parameters, const Rows& rows) {
  const Real areal = areal_factor(parameters, rows);
  const Real warming = warming_factor(parameters, rows);
  rows.set(Quantity::areal_factor, areal);
  rows.set(Quantity::warming_factor, warming);
  return areal * warming;
}

}  // namespace spate::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
