#include "spate/ensemble/realisation.hh"

#include "spate/ensemble/envelope.hh"

namespace spate {

std::size_t sample_count(const Uncertainty& uncertainty) {
  if (uncertainty.realisations == 0) return 0;
  return uncertainty.indices ? Realisation::kFirstMixedSample + uncertainty.keys.size() : 1;
}

std::size_t runs_per_scenario(const Uncertainty& uncertainty) {
  return uncertainty.realisations == 0 ? 0 : 1 + sample_count(uncertainty) * uncertainty.realisations;
}

Realisation realisation_of(const Study& study, std::size_t number) {
  const std::size_t runs = runs_per_scenario(study.uncertainty), points = study.uncertainty.realisations;
  const std::size_t turn = number / runs, within = number % runs;
  Realisation found{.scenario = turn, .is_control = within == 0};
  if (study.envelope) {
    const std::size_t settings = study.sweeps[*study.envelope].values.size();
    found.envelope = turn / settings;
    found.scenario = envelope_scenario(study, found.envelope, turn % settings);
  }
  if (found.is_control) return found;
  found.sample = (within - 1) / points;
  found.point = (within - 1) % points;
  return found;
}

std::vector<double> realisation_aep(const Simulation& simulation) {
  if (simulation.series == Series::conditional) return {};
  std::vector<double> aep(kFrequentPoints + curve_aep(simulation).size() + kRarePoints);
  for (std::size_t i = 0; i < aep.size(); ++i) aep[i] = aep_at_point(static_cast<double>(i) - kFrequentPoints);
  return aep;
}

}  // namespace spate
