// A storm: its duration, its depth and its pattern in time.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <variant>
#include <vector>

#include "spate/model/adjustments.hh"
#include "spate/model/schema.hh"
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

/// The ARI of the last column of a depth table, past which rain is extrapolated. Infinite without a table.
double rarest_tabulated_ari(const Depth& depth);

namespace schema {

inline constexpr Parameter kStormDuration{{"duration_h", "h", kHours, kNoDefault, "the storm's duration", "effective"},
                                          {Quantity::duration_h, kDuration, "storm duration"}};
inline constexpr Parameter kStormPulses{
    {"pulses", "1", exactly(1, 1000), kNoDefault, "the number of equal pulses of level rain"},
    {Quantity::pulses, kPulses, "number of equal pulses"}};
inline constexpr Parameter kStormDepthFactor{
    {"factor", "1", positive(0, 100), 1, "a factor on every depth"},
    {Quantity::depth_factor, kDepthFactor, "factor on the rain depth", "depth_factor"}};
inline constexpr Parameter kStormArealFactor{
    {"areal_reduction", "1", {0.001, 1, 0, 1}, 1, "the catchment's rain over the rain at a point", "arr-2019"},
    {Quantity::areal_factor, kAreal, "areal reduction factor", "areal_factor"}};
inline constexpr Parameter kStormWarming{
    {"warming_c", "K", exactly(-10, 15), 0, "the warming since the climate of the depths", "", "pathway year"},
    {Quantity::warming_c, kWarming, "warming since the design rain's climate"}};
inline constexpr Parameter kStormWarmingRate{
    {"percent_per_degree", "percent K-1", exactly(-50, 50), kNoDefault,
     "the rise of every depth with each degree of warming"},
    {Quantity::percent_per_degree, kWarmingRate, "rise of the rain with warming"}};

template <>
struct Method<FormulaDepth> {
  static constexpr std::string_view kWord = "formula";
  static constexpr auto kParameters = std::to_array<Member<FormulaDepth>>({
      {&FormulaDepth::k,
       {{"k", "1", positive(0.001, 1e5), kNoDefault, "k in the intensity k·T^x/(D + c)^n"},
        {Quantity::formula_k, kDepth1, "coefficient k of the depth formula", "formula_k"}}},
      {&FormulaDepth::x,
       {{"x", "1", positive(0, 1.5), kNoDefault, "x in the intensity k·T^x/(D + c)^n"},
        {Quantity::formula_x, kDepth2, "exponent x of the depth formula", "formula_x"}}},
      {&FormulaDepth::c,
       {{"c", "h", positive(0, 1000), kNoDefault, "c in the intensity k·T^x/(D + c)^n"},
        {Quantity::formula_c, kDepth3, "offset c of the depth formula", "formula_c"}}},
      {&FormulaDepth::n,
       {{"n", "1", positive(0, 3), kNoDefault, "n in the intensity k·T^x/(D + c)^n"},
        {Quantity::formula_n, kDepth4, "exponent n of the depth formula", "formula_n"}}},
  });
};

template <>
struct Method<BetaPattern> {
  static constexpr std::string_view kWord = "beta";
  static constexpr auto kParameters = std::to_array<Member<BetaPattern>>({
      {&BetaPattern::alpha,
       {{"alpha", "1", positive(0.01, 1e4), kNoDefault, "the first shape of the beta curve", "",
         "log_mean log_sd log_correlation"},
        {Quantity::alpha, kPattern1, "first shape of the beta pattern"}}},
      {&BetaPattern::beta,
       {{"beta", "1", positive(0.01, 1e4), kNoDefault, "the second shape of the beta curve", "",
         "log_mean log_sd log_correlation"},
        {Quantity::beta, kPattern2, "second shape of the beta pattern"}}},
  });
};

template <>
struct Method<JointBetaPattern> {
  static constexpr std::string_view kWord = "beta";
  static constexpr auto kParameters = std::to_array<Member<JointBetaPattern>>({
      {&JointBetaPattern::log_correlation,
       {{"log_correlation", "1", exactly(-1, 1), 0, "the correlation of ln alpha and ln beta", "", "alpha beta"},
        {Quantity::log_correlation, kPattern3, "correlation of ln alpha and ln beta"}}},
  });
};

}  // namespace schema
}  // namespace spate
