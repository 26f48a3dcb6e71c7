// One catchment under one set of assumptions, as plain validated values.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <tuple>
#include <vector>

#include "spate/core/released.hh"
#include "spate/model/continuous.hh"
#include "spate/model/loss.hh"
#include "spate/model/routing.hh"
#include "spate/model/storm.hh"

namespace spate {

struct Catchment {
  double area_km2 = 1;
  std::optional<double> channel_length_km;
  std::optional<double> slope;
  bool operator==(const Catchment&) const = default;
};

enum class Series { annual, partial, conditional };
enum class Sampling { sobol, random };

std::string_view name(Series series);
std::string_view name(Sampling sampling);

struct Simulation {
  Series series = Series::annual;
  double events_per_year = 1;        ///< of a partial series
  std::uint64_t events = 1'000'000;  ///< per scenario, and per AEP in a conditional series
  std::uint64_t seed = 1;
  Sampling sampling = Sampling::sobol;
  std::vector<double> aep;        ///< in the case's order
  std::uint64_t keep_events = 0;  ///< the most events stored whole, per scenario
  /// With this, `events` is an upper bound, and a scenario stops once every 95% interval is within ± this.
  std::optional<double> tolerance_percent;
  /// Of a partial series: the variance of a year's rate of floods, over the square of its mean. At 0, years are alike.
  double clustering = 0;
  bool operator==(const Simulation&) const = default;
};

template <>
inline constexpr auto kReleasedMembers<Simulation> =
    std::tuple{&Simulation::series,      &Simulation::events_per_year,  &Simulation::events,
               &Simulation::seed,        &Simulation::sampling,         &Simulation::aep,
               &Simulation::keep_events, &Simulation::tolerance_percent};

struct Scenario {
  Simulation simulation;
  Catchment catchment;
  Storm storm;
  Loss loss;
  Routing routing;
  Baseflow baseflow;
  std::optional<ContinuousCatchment> continuous;
  bool operator==(const Scenario&) const = default;
};

template <>
inline constexpr auto kReleasedMembers<Scenario> =
    std::tuple{&Scenario::simulation, &Scenario::catchment, &Scenario::storm,
               &Scenario::loss,       &Scenario::routing,   &Scenario::baseflow};

/// Throws InputError if the scenario is continuous. `job` is what needs a loss and a routing, as in "calibrating a
/// routing".
void require_event_model(const Scenario& scenario, std::string_view job);

/// The chance that one event of an annual or partial series exceeds the flood with this AEP. Above 1, no flood is
/// that frequent.
double event_probability(const Simulation& simulation, double aep);

/// The AEP of a flood that a partial series passes so many times a year.
double aep_of_rate(const Simulation& simulation, double per_year);

}  // namespace spate
