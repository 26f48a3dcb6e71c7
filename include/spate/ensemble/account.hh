// The header of RunState in release 0.1.
#pragma once

#include "spate/ensemble/run_state.hh"

namespace spate {

/// Its name in release 0.1.
using Account = RunState;

}  // namespace spate
