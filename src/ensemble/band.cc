#include "spate/ensemble/band.hh"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "ensemble/band_floods.hh"
#include "spate/core/text.hh"
#include "spate/ensemble/design.hh"

namespace spate {
namespace {

ScenarioResult peaks_alone(const ScenarioResult& result) {
  return {.events = result.events, .peak_m3s = result.peak_m3s, .curve_peak_m3s = result.curve_peak_m3s};
}

/// Whether the realisations have too few events for a flood that the scenario has enough for.
bool is_noisy(const Estimates& own, const Estimates& control, std::size_t i) {
  constexpr double kWidestShare = 0.2;  // a judgement: an interval of ±10%, before the control's correction
  const auto is_wide = [&](const Estimates& each) {
    return !(each.upper[i] - each.lower[i] <= kWidestShare * each.value[i]);
  };
  return is_wide(control) && !is_wide(own);
}

/// By more than the noise of either. False for a flood that has not converged.
bool is_outside(const Estimates& own, const BandFloods& band, std::size_t i) {
  constexpr double kBandNoise = 1.005;
  return own.lower[i] > kBandNoise * band.upper[i] || kBandNoise * own.upper[i] < band.lower[i];
}

}  // namespace

void BandTable::add(std::size_t run, const ScenarioResult& result) {
  if (study_->uncertainty.realisations == 0) return;
  const Design design = design_of(*study_, run);
  if (design.kind == Design::Kind::one_at_a_time) return;
  note(result.warnings, design.kind == Design::Kind::sweep);
  if (design.kind == Design::Kind::sweep) {
    scenarios_[run].own = peaks_alone(result);
    return settle(run);
  }
  const Realisation which = realisation_of(*study_, run - design.first_run);
  OpenScenario& open = scenarios_[which.scenario];
  open.envelope = which.envelope;
  open.curves.resize(runs_per_scenario(study_->uncertainty) - 1);
  ++open.runs;
  if (which.is_control) {
    open.control = peaks_alone(result);
  } else {
    open.curves[which.sample * study_->uncertainty.realisations + which.point] =
        realised_curve(study_->simulation, result);
  }
  settle(which.scenario);
}

void BandTable::settle(std::size_t scenario) {
  auto& [own, control, floods, runs, number] = scenarios_.at(scenario);
  if (!own || !control || runs < runs_per_scenario(study_->uncertainty)) return;
  const Simulation& simulation = study_->simulation;
  const ControlCorrection correction(simulation, *own, *control);
  for (std::vector<double>& each : floods) each = correction.floods(each);
  const Band band = band_of(*study_, floods);
  for (std::size_t i = 0; i < simulation.aep.size(); ++i) {
    if (is_noisy(own->peak_m3s, control->peak_m3s, i)) noisy_aep_.insert(simulation.aep[i]);
    if (is_outside(own->peak_m3s, band.peak, i)) outside_aep_.insert(simulation.aep[i]);
  }
  if (visitors_.scenario) visitors_.scenario(scenario, band);

  if (study_->envelope) {
    OpenEnvelope& envelope = envelopes_[number];
    for (std::size_t i = 0; i < envelope.floods.size(); ++i)
      std::ranges::transform(floods[i], envelope.floods[i], floods[i].begin(), std::ranges::max);
    envelope.floods = std::move(floods);
    if (++envelope.scenarios == study_->sweeps[*study_->envelope].values.size()) {
      if (visitors_.envelope) visitors_.envelope(number, band_of(*study_, envelope.floods));
      envelopes_.erase(number);
    }
  }
  scenarios_.erase(scenario);
}

void BandTable::note(const Warnings& warnings, bool of_scenario) {
  for (const Diagnostic& warning : warnings.values()) {
    Noted& noted = noted_[warning.code()];
    noted.of_scenario |= of_scenario;
    if (of_scenario) continue;
    ++noted.realisations;
    if (!noted.least || warning.line() < noted.least->line()) noted.least = warning;
  }
}

Warnings BandTable::warnings() const {
  Warnings found;
  for (const auto& [code, noted] : noted_) {
    if (noted.of_scenario || !noted.least) continue;
    found.add(noted.least->followed_by(
        fmt::format(" (in {} for the band)", counted(static_cast<double>(noted.realisations), "run"))));
  }
  if (!outside_aep_.empty()) {
    found.add("flood-outside-band", "",
              fmt::format("at AEP {:g}, a flood with the case's own values lies outside its band; check that the "
                          "doubts in [uncertainty] are about those values",
                          fmt::join(outside_aep_, ", ")));
  }
  if (noisy_aep_.empty()) return found;
  found.add(
      "band-events-too-few", "",
      fmt::format("the band at AEP {:g} may be a few percent off, as each realisation has only {}; raise "
                  "uncertainty.events",
                  fmt::join(noisy_aep_, ", "), counted(static_cast<double>(study_->uncertainty.events), "event")));
  return found;
}

}  // namespace spate
