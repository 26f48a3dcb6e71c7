// A storm: its duration, its depth and its pattern in time.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <variant>
#include <vector>

#include "spate/model/adjustments.hh"
#include "spate/stats/distribution.hh"

namespace spate {

/// Design rainfall. Log depth is linear in log duration within a column, and depth is then linear in ln ARI.
struct TableDepth {
  std::vector<double> duration_h;             ///< rising; one or more
  std::vector<double> ari_years;              ///< rising; two or more
  std::vector<std::vector<double>> depth_mm;  ///< [duration][ari], all positive
  bool operator==(const TableDepth&) const = default;
};

/// Stachý's reduction curve: ratio(duration) × daily_mm(ARI), each read like a table.
struct ReductionDepth {
  std::vector<double> duration_h;  ///< rising; one or more
  std::vector<double> ratio;
  std::vector<double> ari_years;  ///< rising; two or more
  std::vector<double> daily_mm;
  bool operator==(const ReductionDepth&) const = default;
};

/// D·k·T^x/(D + c)^n, with T = 1/AEP.
struct FormulaDepth {
  Distribution k, x, c, n;
  bool operator==(const FormulaDepth&) const = default;
};

/// Saf's Gumbel depth, M + S·(√6/π)(ln ARI − 0.5772…). With m in minutes, M = a·ln(m/b)^c.
struct GumbelMomentsDepth {
  double a = 0, b = 1, c = 1;
  std::vector<double> log_sd_coefficients;  ///< of ln S as a polynomial in ln m, constant first
  bool operator==(const GumbelMomentsDepth&) const = default;
};

using Depth = std::variant<TableDepth, ReductionDepth, FormulaDepth, GumbelMomentsDepth>;

/// A mass curve, straight between its points. The default is the uniform pattern.
struct CurvePattern {
  std::vector<double> time{0, 1};        ///< strictly rising, from 0 to 1
  std::vector<double> cumulative{0, 1};  ///< never falling, from 0 to 1
  bool operator==(const CurvePattern&) const = default;
};

/// The regularised incomplete beta function.
struct BetaPattern {
  Distribution alpha, beta;
  bool operator==(const BetaPattern&) const = default;
};

/// Ignar and Bogardi's beta pattern, with (ln α, ln β) bivariate normal.
struct JointBetaPattern {
  double log_mean_alpha = 0;
  double log_mean_beta = 0;
  double log_sd_alpha = 0;
  double log_sd_beta = 0;
  Distribution log_correlation;
  bool operator==(const JointBetaPattern&) const = default;
};

struct RecordedPattern {
  std::size_t row = 0;        ///< its place among the patterns of its file, from 1
  std::vector<double> parts;  ///< shares of the depth in equal times, summing to 1; any number of them
  bool operator==(const RecordedPattern&) const = default;
};

/// Patterns drawn evenly from the storm's duration group. Group g holds durations in (edge[g − 1], edge[g]].
struct LibraryPattern {
  std::vector<double> group_edges_h;
  /// One more group than edges; a group that a storm can fall in is not empty. Scenarios share the one copy.
  std::shared_ptr<const std::vector<std::vector<RecordedPattern>>> groups;
  /// If there are any, each duration group is split likewise by the rain's ARI: `groups` is [duration][rarity], flat.
  std::vector<double> rarity_edges_ari;
  bool operator==(const LibraryPattern& other) const {
    return group_edges_h == other.group_edges_h && rarity_edges_ari == other.rarity_edges_ari &&
           (groups == other.groups || (groups && other.groups && *groups == *other.groups));
  }
};

/// Recorded rain, which falls differently in each zone of the routing.
struct ZonedPattern {
  std::vector<std::vector<double>> parts;  ///< [zone][equal times], as shares of the catchment's mean depth
  bool operator==(const ZonedPattern&) const = default;
};

using Pattern = std::variant<CurvePattern, BetaPattern, JointBetaPattern, LibraryPattern, ZonedPattern>;

struct Storm {
  Distribution duration_h = 1.0;
  Depth depth;
  Distribution depth_factor = 1.0;
  Pattern pattern;
  /// Whole numbers. Rain and excess are then constant within each of that many equal pulses.
  std::optional<Distribution> pulses;
  std::vector<Distribution> gauge_factors;  ///< on the depth at each gauge of the routing; empty for equal rain
  Distribution warming_c = 0.0;
  std::optional<Distribution> percent_per_degree;  ///< in place of kPercentPerDegree
  ArealReduction areal_reduction = Distribution(1.0);
  bool operator==(const Storm&) const = default;
};

/// Saf's storm durations: from De to 2De, with De = 2√tc below tc = 4 h, and tc from there.
Uniform effective_duration_h(double concentration_h);

/// The ARI of the last column of a depth table, past which rain is extrapolated. Infinite for a formula.
double rarest_tabulated_ari(const Depth& depth);

}  // namespace spate
