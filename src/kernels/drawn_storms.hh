// The kernels of a continuous catchment's events: a recorded storm, scaled to a drawn depth, on a recorded state.
#pragma once

#include <cstddef>
#include <cstdint>

#include "kernels/route.hh"

namespace spate {

/// Fills the derived columns, the excess and the peak of the first `events` rows.
void route_drawn_storms(std::uint64_t targets, const Parameters& parameters, std::size_t events, Block& block,
                        Scratch& scratch);

/// One row of a routed block, step by step.
StormTrace trace_drawn_storm(std::uint64_t targets, const Parameters& parameters, std::size_t row, const Block& block);

}  // namespace spate
