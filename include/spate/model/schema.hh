// How a method declares its parameters. Its case keys, their reading, its draws, the names in its results and the
// lists of a calibration all follow from that one declaration.
#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <type_traits>
#include <variant>

#include "spate/model/quantity_enum.hh"
#include "spate/stats/distribution.hh"

namespace spate::schema {

/// The values of a key. It has two pairs of ends, because a distribution's tail may pass one but not the other.
struct Range {
  /// The ends for a number. Where they are not `floor` and `ceiling`, they are generous ones that keep the
  /// single-precision kernels finite.
  double min = -kInfinity;
  double max = kInfinity;
  /// Past these a value has no meaning, so no draw may pass them.
  double floor = -kInfinity;
  double ceiling = kInfinity;
};

/// Never negative by nature; the ends are generous ones.
constexpr Range positive(double min, double max) { return {min, max, 0, kInfinity}; }
/// Ends that no draw may pass.
constexpr Range exactly(double min, double max) { return {min, max, min, max}; }

inline constexpr Range kHours = positive(0.001, 1e4);
inline constexpr std::nullopt_t kNoDefault = std::nullopt;

/// A parameter's coordinate of the sample, after the rain's rarity. Sobol points are most even in their first
/// coordinates, so the roles that move floods most come first. A new role goes at the end: reordering changes the
/// events of every stored result.
enum Role : unsigned {
  kLoss1 = 1,
  kDuration,
  kPattern1,
  kPattern2,
  kLoss2,
  kRouting1,
  kRouting2,
  kDepthFactor,
  kDepth1,
  kBaseflow1,
  kRouting3,
  kLoss3,
  kLoss4,
  kDepth2,
  kDepth3,
  kDepth4,
  kPattern3,
  kBaseflow2,
  kPulses,
  kFirstGauge,
  kWarming = kFirstGauge + kMostGauges,
  kWarmingRate,
  kAreal,
};

/// A value that may be a number or a distribution. It names no table and no element, so there can be many of a kind.
struct Parameter {
  /// In a case file. The members mean what those of a `Key` do.
  struct Input {
    std::string_view key, unit;
    Range range;
    std::optional<double> fallback;
    std::string_view help;
    std::string_view choices = {}, replaces = {};
  } input;

  /// In an event, and in results.
  struct Draw {
    Quantity quantity;
    Role role;
    std::string_view long_name;
    std::string_view name = {};  ///< where it is not the key
  } draw;
};

/// A parameter of a method whose value type is `Part`.
template <class Part>
struct Member {
  Distribution Part::*value;
  Parameter parameter;
};

/// A choice that is off unless the case turns it on.
template <class Part>
struct Flag {
  bool Part::*value;
  std::string_view key, help;
};

/// The declaration of a method, specialised beside each value type that has parameters. It may also have `kFlags`.
/// That of a loss has `kClosesVolume`: what a calibration moves until the excess is a recorded flood's volume.
template <class Part>
struct Method {
  static constexpr std::string_view kWord{};  ///< the value of the key `method`
  static constexpr std::array<Member<Part>, 0> kParameters{};
};

/// Calls `visit(flag)` for each flag of a method.
template <class Part, class Visit>
void each_flag(const Visit& visit) {
  if constexpr (requires { Method<Part>::kFlags; }) {
    for (const Flag<Part>& flag : Method<Part>::kFlags) visit(flag);
  }
}

/// Calls `visit(parameter, value)` for each parameter of a method, in the declared order.
template <class Part, class Visit>
void each_parameter(Part& part, const Visit& visit) {
  if constexpr (requires { part.valueless_by_exception(); }) {
    std::visit([&](auto& method) { each_parameter(method, visit); }, part);
  } else {
    for (const auto& member : Method<std::remove_const_t<Part>>::kParameters) {
      visit(member.parameter, part.*member.value);
    }
  }
}

/// Calls `visit(part)` for each method of a variant, at its default values.
template <class Variant, class Visit>
void each_method(const Visit& visit) {
  [&]<class... Parts>(std::type_identity<std::variant<Parts...>>) {
    (visit(Parts{}), ...);
  }(std::type_identity<Variant>());
}

/// The method of a variant that has this word, at its default values. The first if none has.
template <class Variant>
Variant method_named(std::string_view word) {
  Variant named;
  each_method<Variant>([&]<class Part>(const Part& part) {
    if (Method<Part>::kWord == word) named = part;
  });
  return named;
}

}  // namespace spate::schema
