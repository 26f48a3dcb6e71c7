// The peaks of a series that are far enough apart to be separate events.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace spate {

/// The places of up to `count` values above zero, highest first, that have none higher within `apart` places. Of equal
/// values the last counts. NaN is passed over.
std::vector<std::size_t> separate_peaks(std::span<const float> values, std::size_t apart, std::size_t count);

}  // namespace spate
