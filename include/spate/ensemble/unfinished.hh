// What a stopped study needs in order to go on, beside the results of its finished runs.
#pragma once

#include <cstdint>
#include <map>
#include <memory>

#include "spate/core/bytes.hh"

namespace spate {

/// By run, what `RunState::save` wrote. The bytes never change, so a copy of the map is a cheap snapshot.
using UnfinishedRuns = std::map<std::uint64_t, std::shared_ptr<const Bytes>>;

}  // namespace spate
