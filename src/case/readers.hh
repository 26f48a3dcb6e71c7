// From the tables of a case to the values of the model. After a reported problem, a reader's result is a placeholder.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "case/files.hh"
#include "case/section.hh"
#include "spate/ensemble/acceptance.hh"
#include "spate/ensemble/observed.hh"
#include "spate/model/scenario.hh"

namespace spate::case_file {

/// The tail of a distribution that may pass the generous ends of a key's range.
inline constexpr double kFarTail = 1e-6;

/// A number or an inline distribution that stays within the key's range.
std::optional<Distribution> read_parameter(const Section& section, std::string_view name);

/// The distribution in `table`, if it stays within the range of `key`.
std::optional<Distribution> read_suited(const Section& table, const Key& key);

/// As `read_parameter`, with a placeholder after a problem.
inline Distribution parameter(const Section& section, std::string_view name) {
  return read_parameter(section, name).value_or(0.0);
}

std::optional<std::vector<Distribution>> read_parameters(const Section& section, std::string_view name);

/// Whether a parameter is given as its word, such as "kirpich".
bool is_derived(const Section& section, std::string_view name);

/// A list that rises strictly.
std::optional<std::vector<double>> read_rising(const Section& section, std::string_view name);

/// A running total `share` against `time`, both from 0 to 1.
CurvePattern read_curve(const Section& section, std::string_view share);

/// The catchment, for the formulae that take its length and slope.
struct Terrain {
  Section section;
  Catchment catchment;
};

/// Whether the catchment gives these `keys`. If not, reports what the key `name` of `asker` lacks, and what could be
/// given `instead`.
bool has_terrain(const Terrain& terrain, const std::vector<std::string_view>& keys, const Section& asker,
                 std::string_view name, std::string_view instead);

/// Reports what is wrong with routing.regression, also in the laws that are not used.
void check_regression(const Section& routing);

/// A parameter of the routing as it is given, or else from its law in [routing.regression].
std::optional<Distribution> read_or_regress(const Section& routing, std::string_view name, const Terrain& terrain);

/// Kirpich's time of concentration, for the key `name` of `asker`.
std::optional<double> read_kirpich(const Section& asker, std::string_view name, const Terrain& terrain);
std::optional<Distribution> read_concentration(const Section& routing, const Terrain& terrain);
Routing read_routing(const Section& routing, const Terrain& terrain);

/// Fills in the gauges and their weights.
void read_zones(const Section& routing, ClarkRouting& clark);
std::vector<Distribution> read_gauge_factors(const Section& storm, const Section& routing);

/// `duration_h` is the storm's, where it could be read.
Depth read_depth(const Section& depth, const Section& storm, const std::optional<Distribution>& duration_h,
                 Files& files);
GumbelMomentsDepth read_gumbel_moments(const Section& depth, const Section& storm,
                                       const std::optional<Distribution>& duration_h);
Pattern read_pattern(const Section& pattern, const Section& root, double area_km2,
                     const std::optional<Distribution>& duration_h, Files& files);

/// Gives a scenario that has its simulation and catchment its continuous catchment, and the storm's duration and
/// factor.
void read_continuous(const Section& root, const Section& storm, Files& files, Scenario& scenario);

/// Runs the scenario over its record, if it has one.
std::optional<ContinuousCheck> read_continuous_check(const Section& root, const Scenario& scenario, Files& files);

/// Warns if the observed peaks are the mean flows of a record whose floods the scenario takes to peaks.
void warn_of_observed_means(const Section& root, const Case& input, const Scenario& scenario);

/// No records if the case has no such table.
Acceptance read_acceptance(const Section& root, Series series);

Simulation read_simulation(const Section& section, std::size_t scenarios);
Scenario read_scenario(const Section& root, std::size_t scenarios, Files& files,
                       std::vector<SuppliedValue>* supplied = nullptr);

/// [fit] and [observed], which all scenarios share.
std::vector<FitChoice> read_fits(const Section& root, Series series);
std::optional<Observed> read_observed(const Section& root, const Simulation& simulation, double area_km2, Files& files);

}  // namespace spate::case_file
