#include "progress.hh"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

#include "spate/core/text.hh"

namespace spate::cli {
namespace {

constexpr double kBarEveryS = 0.1;  // as fast as the eye follows
// In a log, a short run prints no line, and the gaps then double up to a limit, so that a long one prints few.
constexpr double kFirstLineS = 2;
constexpr double kLongestSilenceS = 300;
constexpr std::size_t kBarWidth = 30;
constexpr std::string_view kWipeLine = "\r\033[K";

bool on_terminal() {
  const char* kind = std::getenv("TERM");
  return isatty(STDERR_FILENO) == 1 && (kind == nullptr || std::string_view(kind) != "dumb");
}

}  // namespace

Progress::Progress(const Console& console, double share_at_start)
    : console_(&console),
      share_at_start_(share_at_start),
      terminal_(on_terminal()),
      next_s_(terminal_ ? kBarEveryS : kFirstLineS) {}

Progress::~Progress() {
  if (bar_shown_) console_->note(kWipeLine);
}

void Progress::update(double share_done) {
  const double now_s = stopwatch_.seconds();
  if (now_s < next_s_ || share_done <= share_at_start_ || share_done >= 1) return;
  const std::string state = fmt::format("{:2}% done, about {} left", static_cast<int>(100 * share_done),
                                        time_span(now_s * (1 - share_done) / (share_done - share_at_start_)));
  if (terminal_) {
    const std::string filled(static_cast<std::size_t>(share_done * kBarWidth), '#');
    console_->note(fmt::format("{}[{:<{}}] {}", kWipeLine, filled, kBarWidth, state));
    bar_shown_ = true;
    next_s_ = now_s + kBarEveryS;
  } else {
    console_->note(state + '\n');
    next_s_ = now_s + std::min(now_s, kLongestSilenceS);
  }
}

}  // namespace spate::cli
