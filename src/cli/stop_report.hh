// What a run that stopped early tells the user.
#pragma once

#include "command.hh"
#include "spate/workflows/run.hh"

namespace spate::cli {

/// Says how far the run got, and gives the command that goes on with as many `ranks`.
void report_stop(const Console& console, const Arguments& arguments, const RunOutcome& outcome, int ranks);

}  // namespace spate::cli
