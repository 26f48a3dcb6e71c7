// Ignar and Bogardi's (1993) statistics of storms, and their curve numbers and routing, from a record.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "spate/records/calibration.hh"
#include "spate/records/quality.hh"
#include "spate/stats/beta_curve.hh"

namespace spate {

/// A storm counts if it is deeper and longer than this.
struct StormRule {
  double depth_mm = 5, duration_h = 3;
  double dry_h = 6;
};

struct BetaStorm {
  Stretch steps;
  double duration_h = 0, depth_mm = 0;
  std::optional<BetaCurve> curve;  ///< none below three steps, which cannot tell α from β
};

/// The complete storms of the first series of rain that pass the rule and touch no gap.
std::vector<BetaStorm> find_beta_storms(const Record& record, const StormRule& rule);

/// The distribution of the duration D of two or more storms: (D − 2)^(1/3) as normal, from the rule's duration to the
/// longest storm.
CubeRootNormal fit_durations(std::span<const BetaStorm> storms, const StormRule& rule);

/// The means, standard deviations and correlation of ln α and ln β. Two or more of the storms must have a curve.
JointBetaPattern fit_patterns(std::span<const BetaStorm> storms);

/// Gumbel's distribution by L-moments for the annual maxima of each duration, from one step to `longest_h` or more.
/// Its depth is linear in ln ARI, as a table is read. Nothing if the maxima of some duration cannot be fitted.
std::optional<TableDepth> annual_depths(const Record& record, std::span<const Year> years, double longest_h);

struct StormFlood {
  std::size_t storm = 0;               ///< its place among the storms
  std::string_view unused;             ///< why it was not calibrated on; empty if it was
  double runoff_mm = 0, peak_m3s = 0;  ///< above the baseflow line
  double curve_number = 0;
  std::optional<Scores> scores;  ///< with the catchment's routing; none if nothing ran off
};

struct IgnarCatchment {
  std::vector<StormFlood> floods;  ///< the deepest storm first
  /// The rest is set only if kFewestIgnarFloods or more have scores.
  RoutingParameters routing;
  double curve_number = 100, retention_log_sd = 0;
  double baseflow_m3s = 0;
};

/// The least that Ignar and Bogardi had for a catchment.
inline constexpr std::size_t kFewestIgnarFloods = 3;

/// The curve number, Wackermann's routing and the baseflow, from the floods of the `count` deepest storms. They are
/// chosen by their rain, since the largest floods come from the wettest ground. `dry_h` is that of the storms' rule.
IgnarCatchment calibrate_ignar(const Record& record, double area_km2, std::span<const BetaStorm> storms,
                               std::size_t count, double dry_h);

}  // namespace spate
