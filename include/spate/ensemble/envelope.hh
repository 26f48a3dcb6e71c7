// The largest flood over one sweep, and the setting that gives it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "spate/core/diagnostic.hh"
#include "spate/ensemble/result.hh"
#include "spate/ensemble/study.hh"

namespace spate {

/// For one combination of the other sweeps, with a value per AEP.
struct Envelope {
  std::string label;                            ///< of the other sweeps' settings; "base" if there are none
  Estimates peak_m3s;                           ///< those of the critical scenario
  std::vector<SweepValue> critical;             ///< the value of the sweep's first key
  std::vector<std::int64_t> critical_scenario;  ///< the first of equals
  std::vector<std::int64_t> at_end;             ///< 1 where the least or greatest value alone gives the flood, else 0
};

/// The combinations of the other sweeps; none if the study has no envelope.
std::size_t envelope_count(const Study& study);

/// The scenario of an envelope that has one of the settings of its sweep.
std::size_t envelope_scenario(const Study& study, std::size_t envelope, std::size_t setting);

/// Visits the envelopes in order, holding one at a time, and returns warnings. `peaks` gives a scenario's floods.
Warnings each_envelope(const Study& study, const std::function<Estimates(std::size_t)>& peaks,
                       const std::function<void(std::size_t, const Envelope&)>& visit);

}  // namespace spate
