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

}  // namespace

RemoveOnSignal::RemoveOnSignal(const std::filesystem::path& draft) : draft_(draft.string()) {
  draft_path() = draft_.c_str();
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGXCPU}) {
    // A signal that is ignored, as under nohup, or that MPI handles, stays so.
    struct sigaction earlier {};
    if (sigaction(signal, nullptr, &earlier) == 0 && earlier.sa_handler == SIG_DFL) std::signal(signal, remove_and_end);
  }
}

RemoveOnSignal::~RemoveOnSignal() { draft_path() = nullptr; }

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
    struct sigaction earlier {};
    if (sigaction(signal, nullptr, &earlier) == 0 && earlier.sa_handler != SIG_IGN) stop_on(signal);
  }
}

bool stop_signalled() { return stop_flag(); }

}  // namespace spate::cli
