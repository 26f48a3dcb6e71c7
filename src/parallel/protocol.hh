// The messages between ranks.
//
// The dispatcher, on rank 0, grants each run of the study to one worker. That owner keeps its state, fits its curve and
// sends back only the result. When no run is left to grant, an idle worker is sent to help the owner with most to do:
// it borrows blocks from that owner and returns their tally to it. So no tally passes through the dispatcher, except
// on its way to a checkpoint.
#pragma once

#include <cstdint>

namespace spate::parallel {

enum class Tag : int {
  // From the dispatcher to a worker.
  grant,   ///< a run, and its saved state or nothing
  assist,  ///< a run, and its owner
  save,    ///< send the states, and then `saved`
  halt,    ///< stop, call in what is lent, send the states, and then `halted`
  end,     ///< whether the run stopped early; send nothing more

  // Between a helper and an owner.
  borrow,  ///< a run, and the blocks wanted
  loan,    ///< a Task, empty if there is no more
  tally,   ///< a run, how many of the lent blocks are done, and their tally

  // From a worker to the dispatcher.
  ready,   ///< for another grant, or to assist
  status,  ///< a Status of each run that it owns
  result,  ///< a run, and its result
  state,   ///< a run, and its saved state
  saved,
  halted,
  stop,     ///< this rank was told to stop
  failure,  ///< what `write_error` wrote
};

constexpr bool is_for_dispatcher(Tag tag) { return tag >= Tag::ready; }

struct Status {
  std::uint64_t run = 0;
  double share_done = 0;
  double unclaimed_s = 0;  ///< on the owner alone
};

}  // namespace spate::parallel
