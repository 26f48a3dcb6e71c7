// Elementary functions of packs: Highway's, good to a few units in the last place, and shorter ones for inner loops.
#if defined(SPATE_KERNELS_MATH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SPATE_KERNELS_MATH_INL
#undef SPATE_KERNELS_MATH_INL
#else
#define SPATE_KERNELS_MATH_INL
#endif

#include <hwy/contrib/math/math-inl.h>

#include <numbers>

#include "kernels/pack-inl.hh"

HWY_BEFORE_NAMESPACE();
namespace spate::HWY_NAMESPACE {

inline constexpr float kLn2 = std::numbers::ln2_v<float>;
inline constexpr float kLog2e = std::numbers::log2e_v<float>;

/// Stands in for zero under a logarithm or a division.
inline constexpr float kTiny = 1e-30F;

/// Caps what goes into exp, so that the far tail of a distribution leaves its products finite in single precision.
inline constexpr float kMostExponent = 60;

/// Caps a storage time or a time of concentration in the same way.
inline constexpr float kLongestH = 1e9F;

inline Real log(const Real& a) { SPATE_EACH(Real, hn::Log(RealTag(), a.v[i])); }
inline Real log1p(const Real& a) { SPATE_EACH(Real, hn::Log1p(RealTag(), a.v[i])); }
inline Real exp(const Real& a) { SPATE_EACH(Real, hn::Exp(RealTag(), a.v[i])); }
inline Real expm1(const Real& a) { SPATE_EACH(Real, hn::Expm1(RealTag(), a.v[i])); }

/// c0 + c1·x + c2·x² + …
HWY_INLINE Real polynomial(const Real& /*x*/, const Real& c0) { return c0; }
template <class... Rest>
HWY_INLINE Real polynomial(const Real& x, const Real& c0, const Rest&... rest) {
  return fma(polynomial(x, rest...), x, c0);
}

inline constexpr std::uint32_t kBitsOfOne = 0x3F800000;

/// log2 of a positive number, within 3e-6 plus rounding. Zero gives −127.
HWY_INLINE Real fast_log2(const Real& a) {
  constexpr std::uint32_t kBitsOfRootHalf = 0x3F3504F3;
  const Word shifted = bits_of(a) + Word(kBitsOfOne - kBitsOfRootHalf);
  const Real x = from_bits((shifted & 0x007FFFFFU) + kBitsOfRootHalf) - 1.0F;
  return fma(polynomial(x, 1.44271348F, -0.721131848F, 0.479348064F, -0.367490253F, 0.322154318F, -0.206589886F), x,
             to_real(shift_right<23>(shifted)) - 127.0F);
}

/// 2^a for a below 127, within 3e-6 of itself. It never falls below 2^−100, which keeps slow subnormals away.
HWY_INLINE Real fast_exp2(const Real& a) {
  constexpr float kRounder = 0x1.8p23F;  // adding it leaves the nearest whole number in the low bits
  const Real held = max(a, -100.0F);
  const Real rounded = held + kRounder;
  const Real x = held - (rounded - kRounder);
  const Real mantissa = polynomial(x, 1.0F, 0.693124193F, 0.240240987F, 0.0559064282F, 0.00958285066F);
  return from_bits(bits_of(mantissa) + shift_left<23>(bits_of(rounded)));
}

/// log2 within 0.09 and its exact inverse, from the bits of a float. For choosing steps, not for results.
HWY_INLINE Real rough_log2(const Real& a) { return fma(to_real(bits_of(a)), 0x1p-23F, -127.0F); }
HWY_INLINE Real rough_exp2(const Real& a) {
  return from_bits(to_word(fma(clamp(a, -100.0F, 100.0F), 0x1p23F, 127 * 0x1p23F)));
}

}  // namespace spate::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
