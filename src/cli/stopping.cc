#include "stopping.hh"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <cstdlib>

#include "inputs.hh"
#include "json.hh"
#include "launcher.hh"
#include "spate/core/text.hh"

namespace spate::cli {
namespace {

constexpr double kDefaultIntervalS = 60;
constexpr double kMarginShare = 0.05;
constexpr double kLongestMarginS = 60;

/// A job that has outlived its end by this much was given more time, which its environment does not show.
constexpr double kOverdueS = 300;

std::optional<double> seconds_option(const Arguments& arguments, const std::string& name, bool may_be_zero) {
  if (!arguments.has(name)) return std::nullopt;
  const std::optional<double> seconds = plain_number(arguments.one(name));
  if (seconds && *seconds < kInfinity && (*seconds > 0 || (may_be_zero && *seconds == 0))) return seconds;
  throw unexpected(
      name, arguments.one(name),
      may_be_zero ? "a number of seconds, such as 60, or 0 for never" : "a number of seconds above 0, such as 3600");
}

std::string shell_word(const std::string& word) {
  constexpr std::string_view kPlain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=./:,@";
  if (!word.empty() && word.find_first_not_of(kPlain) == std::string::npos) return word;
  const bool visible = printable(word) == word;
  std::string quoted = visible ? "'" : "$'";
  for (const char c : word) {
    if (visible) {
      quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
    } else {
      const bool plain = c == ' ' || kPlain.find(c) != std::string_view::npos;
      quoted += plain ? std::string(1, c) : fmt::format("\\x{:02x}", static_cast<unsigned char>(c));
    }
  }
  return quoted + '\'';
}

std::string resume_command(const Arguments& arguments, int ranks) {
  const auto path = [&](const std::string& name) {
    return shell_word((arguments.one(name).starts_with('-') ? "./" : "") + arguments.one(name));
  };
  std::string command =
      fmt::format("{}{} run {}", launcher_words(ranks), shell_word(program_invocation_name), path("CASE"));
  if (arguments.has("--output")) command += " -o " + path("--output");
  for (const char* option : {"--set", "--checkpoint-every", "--time-limit"}) {
    for (const std::string& value : arguments.all(option)) command += fmt::format(" {} {}", option, shell_word(value));
  }
  for (const char* flag : {"--alone", "--quiet"}) {
    if (arguments.has(flag)) command += fmt::format(" {}", flag);
  }
  return command + " --resume";
}

}  // namespace

double checkpoint_interval_s(const Arguments& arguments) {
  const double interval_s = seconds_option(arguments, "--checkpoint-every", true).value_or(kDefaultIntervalS);
  return interval_s > 0 ? interval_s : kInfinity;
}

Deadline::Deadline(const Arguments& arguments, const Stopwatch& process) : process_(process) {
  if (const auto limit_s = seconds_option(arguments, "--time-limit", false)) bring_forward(*limit_s, "time-limit");
  const char* text = std::getenv("SLURM_JOB_END_TIME");
  if (const auto end_s = whole_number(text == nullptr ? "" : text)) {
    const std::chrono::duration<double> now = std::chrono::system_clock::now().time_since_epoch();
    const double left_s = static_cast<double>(*end_s) - now.count();
    if (left_s > -kOverdueS) bring_forward(process.seconds() + left_s, "job-end");
  }
}

void Deadline::bring_forward(double limit_s, std::string_view name) {
  const double stop_s = limit_s - std::min(kMarginShare * limit_s, kLongestMarginS);
  if (stop_s >= stop_s_) return;
  stop_s_ = stop_s;
  name_ = name;
}

void report_stop(const Console& console, const Arguments& arguments, const Stop& stop) {
  const std::string command = resume_command(arguments, stop.ranks);
  const char* why = "by a signal";
  if (stop.cause != "signal") why = stop.cause == "time-limit" ? "before the time limit" : "before the job's end";
  console.note(fmt::format("Stopped {} with {} done, which is saved in {}. To go on, on any number of ranks:\n  {}\n",
                           why, percent_done(stop.share_done), printable(stop.checkpoint.string()), command));
  if (!console.json()) return;
  JsonWriter json(console);
  json.field("stopped", stop.cause).field("share_done", stop.share_done).field("checkpoint", stop.checkpoint.string());
  json.field("resume_command", command).field("exit_status", std::int64_t{kStoppedStatus}).finish();
  console.flush();
}

}  // namespace spate::cli
