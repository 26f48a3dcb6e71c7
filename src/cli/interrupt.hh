// Signals: those that end the program leave no draft behind, and a run may take some as a request to stop.
#pragma once

#include "spate/store/text_output.hh"

namespace spate::cli {

/// While the callback lives, SIGINT, SIGTERM and their like remove the latest draft that it was given, and then end the
/// program as they would have. There can be one at a time.
///
/// A rank that has no draft gives an empty path. It then ends a moment late, because Open MPI kills all ranks outright
/// as soon as one has ended, and the rank with the draft may not have had its turn on a core.
DraftCallback remove_draft_on_signal();

/// From now until the program ends, this signal does no more than make `stop_signalled` true.
void stop_on(int signal);

/// The same for SIGINT and SIGTERM, unless they are ignored, as SIGINT is in a shell's background job.
void stop_on_interrupts();

bool stop_signalled();

}  // namespace spate::cli
