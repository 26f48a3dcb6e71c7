#include "stop_report.hh"

#include <fmt/format.h>

#include <cerrno>

#include "json.hh"
#include "launcher.hh"
#include "spate/core/text.hh"

namespace spate::cli {
namespace {

/// In JSON, and in a sentence.
std::pair<std::string_view, std::string_view> cause_words(StopCause cause) {
  if (cause == StopCause::time_limit) return {"time-limit", "before the time limit"};
  if (cause == StopCause::job_end) return {"job-end", "before the job's end"};
  return {"signal", "by a signal"};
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

void report_stop(const Console& console, const Arguments& arguments, const RunOutcome& outcome, int ranks) {
  const auto [cause, why] = cause_words(outcome.cause);
  const auto& [checkpoint, share_done] = outcome.saved;
  const std::string command = resume_command(arguments, ranks);
  console.note(fmt::format("Stopped {} with {} done, which is saved in {}. To go on, on any number of ranks:\n  {}\n",
                           why, percent_done(share_done), printable(checkpoint.string()), command));
  if (!console.json()) return;
  JsonWriter json(console);
  json.field("stopped", cause).field("share_done", share_done).field("checkpoint", checkpoint.string());
  json.field("resume_command", command).field("exit_status", std::int64_t{kStoppedStatus}).finish();
  console.flush();
}

}  // namespace spate::cli
