#include "interrupt.hh"

#include <poll.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <memory>
#include <optional>

namespace spate::cli {
namespace {

/// Half of the second that a launcher leaves before SIGKILL.
constexpr int kLingerMs = 500;

/// A signal handler takes no argument of ours, so this one value has to be static.
std::atomic<const char*>& draft_path() {
  static constinit std::atomic<const char*> path = nullptr;
  return path;
}

std::atomic<bool>& stop_flag() {
  static constinit std::atomic<bool> flag = false;
  return flag;
}

bool has_handler(int signal, void (*handler)(int)) {
  struct sigaction action {};
  return sigaction(signal, nullptr, &action) == 0 && action.sa_handler == handler;
}

void remove_and_end(int signal) {
  if (const char* path = draft_path().load()) {
    if (*path == '\0') {
      poll(nullptr, 0, kLingerMs);
    } else {
      unlink(path);
    }
  }
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

class RemoveOnSignal {
 public:
  explicit RemoveOnSignal(const std::filesystem::path& draft) : draft_(draft.string()) {
    draft_path() = draft_.c_str();
    for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGXCPU}) {
      // A signal that is ignored, as under nohup, or that MPI handles, stays so.
      if (has_handler(signal, SIG_DFL)) std::signal(signal, remove_and_end);
    }
  }
  ~RemoveOnSignal() { draft_path() = nullptr; }
  RemoveOnSignal(const RemoveOnSignal&) = delete;
  RemoveOnSignal& operator=(const RemoveOnSignal&) = delete;

 private:
  std::string draft_;
};

}  // namespace

DraftCallback remove_draft_on_signal() {
  const auto removal = std::make_shared<std::optional<RemoveOnSignal>>();
  return [removal](const std::filesystem::path& draft) { removal->emplace(draft); };
}

void stop_on(int signal) {
  struct sigaction action {};
  action.sa_handler = [](int) { stop_flag() = true; };
  action.sa_flags = SA_RESTART;
  sigaction(signal, &action, nullptr);
}

void stop_on_interrupts() {
  for (const int signal : {SIGINT, SIGTERM}) {
    if (!has_handler(signal, SIG_IGN)) stop_on(signal);
  }
}

bool stop_signalled() { return stop_flag(); }

}  // namespace spate::cli
