// Signals: those that end the program leave no draft behind, and a run may take some as a request to stop.
#pragma once

#include <filesystem>
#include <string>

#include "spate/store/text_output.hh"

namespace spate::cli {

/// While it lives, SIGINT, SIGTERM and their like remove the file and then end the program as they would have.
/// There can be one at a time.
class RemoveOnSignal {
 public:
  /// A rank that has no draft passes an empty path. It then ends a moment late, because Open MPI kills all ranks
  /// outright as soon as one has ended, and the rank with the draft may not have had its turn on a core.
  explicit RemoveOnSignal(const std::filesystem::path& draft);
  ~RemoveOnSignal();
  RemoveOnSignal(const RemoveOnSignal&) = delete;
  RemoveOnSignal& operator=(const RemoveOnSignal&) = delete;

 private:
  std::string draft_;
};

/// For the library's writers: while the callback lives, a signal removes the latest draft.
DraftCallback remove_draft_on_signal();

/// From now until the program ends, this signal does no more than make `stop_signalled` true.
void stop_on(int signal);

/// The same for SIGINT and SIGTERM, unless they are ignored, as SIGINT is in a shell's background job.
void stop_on_interrupts();

bool stop_signalled();

}  // namespace spate::cli
