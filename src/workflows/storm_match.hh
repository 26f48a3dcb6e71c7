// The duration of the design storm that has a flood wave's volume.
#pragma once

#include "spate/workflows/wave.hh"

namespace spate {

/// The shortest storm of this AEP in `scenario`, which is one of `document`'s, whose direct runoff is `volume_m3`.
/// Throws InputError if no duration that the case allows gives it.
MatchedStorm match_storm(const CaseDocument& document, const Scenario& scenario, double aep, double volume_m3);

}  // namespace spate
