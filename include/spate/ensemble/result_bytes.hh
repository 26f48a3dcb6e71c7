// A scenario's result as bytes, to send to another rank or keep in a checkpoint.
#pragma once

#include <cstdint>

#include "spate/core/bytes.hh"
#include "spate/ensemble/result.hh"

namespace spate {

/// The format of what `write_result` and `RunState::save` write. It rises with any change to either.
///
/// The bytes say which format they have, and `read_result` and RunState's constructor read every earlier one, down to
/// release 0.1's format 1. So hand them old bytes as they are, and mix formats freely in one checkpoint. A file needs
/// this number only so that an older program can refuse it at once.
///
/// Work that was saved before an output was declared has no values for it. An unfinished run then starts again. A
/// finished one reads back without that output, for which a result has NaN and a warning.
inline constexpr std::uint64_t kWorkFormat = 2;

/// Appends the whole result to `out`.
void write_result(ByteWriter& out, const ScenarioResult& result);

/// Reads one result. Throws std::runtime_error if the bytes run out, or are of a later format.
ScenarioResult read_result(ByteReader& in);

}  // namespace spate
