// Losses, which turn rain into excess.
#pragma once

#include <stdexcept>
#include <variant>

#include "spate/core/diagnostic.hh"
#include "spate/model/schema.hh"
#include "spate/stats/distribution.hh"

namespace spate {

/// The SCS method: cumulative excess (P − aS)²/(P − aS + S), with S = 25400/curve_number − 254.
struct CurveNumberLoss {
  Distribution curve_number = 100.0;
  Distribution abstraction_ratio = 0.2;
  Distribution retention_log_sd = 0.0;  ///< S is multiplied by exp(sd·z), with z standard normal
  bool operator==(const CurveNumberLoss&) const = default;
};

/// No excess until `initial_mm` has fallen, then the intensity above `continuing_mm_h`.
struct InitialContinuingLoss {
  Distribution initial_mm = 0.0;
  Distribution continuing_mm_h = 0.0;
  bool storm_core = false;  ///< multiplies the initial loss by 0.5 + 0.25·log10 D, held to [0, 1]
  bool operator==(const InitialContinuingLoss&) const = default;
};

/// The intensity above a fixed rate.
struct PhiIndexLoss {
  Distribution rate_mm_h = 0.0;
  bool operator==(const PhiIndexLoss&) const = default;
};

/// Green and Ampt (1911): once `initial_mm` has fallen, the soil takes at most K·(1 + ψ·Δθ/F), where F is the depth
/// that it has taken since.
struct GreenAmptLoss {
  Distribution conductivity_mm_h = 0.0;  ///< K, of the saturated soil
  Distribution suction_mm = 0.0;         ///< ψ, at the wetting front
  Distribution moisture_deficit = 0.0;   ///< Δθ: the saturated less the initial water content, by volume
  Distribution initial_mm = 0.0;
  bool operator==(const GreenAmptLoss&) const = default;

  /// A visitor that was written for the three losses of release 0.1 still compiles, and refuses this one.
  [[noreturn]] SPATE_RELEASED_ONLY operator PhiIndexLoss&() const {
    throw std::logic_error("this program was written before the Green-Ampt loss, and does not handle it");
  }
};

using Loss = std::variant<CurveNumberLoss, InitialContinuingLoss, PhiIndexLoss, GreenAmptLoss>;

namespace schema {

template <>
struct Method<CurveNumberLoss> {
  static constexpr std::string_view kWord = "curve-number";
  static constexpr auto kParameters = std::to_array<Member<CurveNumberLoss>>({
      {&CurveNumberLoss::curve_number,
       {{"curve_number", "1", {0.001, 100, 0, 100}, kNoDefault, "the curve number"},
        {Quantity::curve_number, kLoss2, "curve number"}}},
      {&CurveNumberLoss::abstraction_ratio,
       {{"abstraction_ratio", "1", exactly(0, 1), 0.2, "the initial abstraction as a share of the retention"},
        {Quantity::abstraction_ratio, kLoss3, "initial abstraction as a share of the retention"}}},
      {&CurveNumberLoss::retention_log_sd,
       {{"retention_log_sd", "1", positive(0, 5), 0, "the standard deviation of ln retention"},
        {Quantity::retention_log_sd, kLoss4, "standard deviation of ln retention"}}},
  });
  static constexpr Quantity kClosesVolume = Quantity::curve_number;
};

constexpr Parameter initial_loss(std::optional<double> fallback) {
  return {{"initial_mm", "mm", positive(0, 1e5), fallback, "the initial loss"},
          {Quantity::initial_mm, kLoss1, "initial loss as drawn"}};
}

template <>
struct Method<InitialContinuingLoss> {
  static constexpr std::string_view kWord = "initial-continuing";
  static constexpr auto kParameters = std::to_array<Member<InitialContinuingLoss>>({
      {&InitialContinuingLoss::initial_mm, initial_loss(kNoDefault)},
      {&InitialContinuingLoss::continuing_mm_h,
       {{"continuing_mm_h", "mm h-1", positive(0, 1e5), kNoDefault, "the continuing loss"},
        {Quantity::continuing_mm_h, kLoss2, "continuing loss rate"}}},
  });
  static constexpr auto kFlags = std::to_array<Flag<InitialContinuingLoss>>({
      {&InitialContinuingLoss::storm_core, "storm_core", "whether the initial loss is reduced for a storm core"},
  });
  static constexpr Quantity kClosesVolume = Quantity::continuing_mm_h;
};

template <>
struct Method<PhiIndexLoss> {
  static constexpr std::string_view kWord = "phi-index";
  static constexpr auto kParameters = std::to_array<Member<PhiIndexLoss>>({
      {&PhiIndexLoss::rate_mm_h,
       {{"rate_mm_h", "mm h-1", positive(0, 1e5), kNoDefault, "the loss rate"},
        {Quantity::rate_mm_h, kLoss1, "phi index"}}},
  });
  static constexpr Quantity kClosesVolume = Quantity::rate_mm_h;
};

template <>
struct Method<GreenAmptLoss> {
  static constexpr std::string_view kWord = "green-ampt";
  static constexpr auto kParameters = std::to_array<Member<GreenAmptLoss>>({
      {&GreenAmptLoss::conductivity_mm_h,
       {{"conductivity_mm_h", "mm h-1", positive(0, 1e5), kNoDefault, "the saturated hydraulic conductivity"},
        {Quantity::conductivity_mm_h, kLoss2, "saturated hydraulic conductivity"}}},
      {&GreenAmptLoss::suction_mm,
       {{"suction_mm", "mm", positive(0, 1e5), kNoDefault, "the suction at the wetting front"},
        {Quantity::suction_mm, kLoss3, "suction at the wetting front"}}},
      {&GreenAmptLoss::moisture_deficit,
       {{"moisture_deficit", "1", exactly(0, 1), kNoDefault, "the saturated less the initial water content"},
        {Quantity::moisture_deficit, kLoss4, "soil moisture deficit"}}},
      {&GreenAmptLoss::initial_mm, initial_loss(0)},
  });
  static constexpr Quantity kClosesVolume = Quantity::conductivity_mm_h;
};

}  // namespace schema
}  // namespace spate
