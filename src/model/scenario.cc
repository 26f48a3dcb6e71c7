#include "spate/model/scenario.hh"

#include <fmt/format.h>

#include <array>
#include <cmath>

#include "spate/core/error.hh"
#include "spate/core/units.hh"

namespace spate {

std::string_view name(Series series) {
  constexpr std::array<std::string_view, 3> kNames{"annual", "partial", "conditional"};
  return kNames.at(static_cast<std::size_t>(series));
}

std::string_view name(Sampling sampling) { return sampling == Sampling::sobol ? "sobol" : "random"; }

void require_event_model(const Scenario& scenario, std::string_view job) {
  if (!scenario.continuous) return;
  throw InputError(fault::kConflict, "continuous",
                   fmt::format("{} needs a case with design rain, [loss] and [routing], but this one has a soil model. "
                               "`spate analyse` calibrates that, and `spate run` sets its flow beside the gauge's",
                               job));
}

// A year's number of floods is negative binomial (Cunnane, 1979), and Poisson without clustering.
double event_probability(const Simulation& simulation, double aep) {
  if (simulation.series != Series::partial) return aep;
  const double clustering = simulation.clustering;
  if (clustering == 0) return 1 / (simulation.events_per_year * ari_from_aep(aep));
  return std::expm1(clustering / ari_from_aep(aep)) / clustering / simulation.events_per_year;
}

double aep_of_rate(const Simulation& simulation, double per_year) {
  const double clustering = simulation.clustering;
  if (clustering == 0) return aep_from_ari(1 / per_year);
  return clustering * per_year <= -1 ? 1 : aep_from_ari(clustering / std::log1p(clustering * per_year));
}

}  // namespace spate
