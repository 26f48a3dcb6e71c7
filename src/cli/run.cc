// spate run
#include "spate/workflows/run.hh"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cerrno>
#include <csignal>
#include <optional>

#include "command.hh"
#include "inputs.hh"
#include "interrupt.hh"
#include "json.hh"
#include "launcher.hh"
#include "progress.hh"
#include "readings.hh"
#include "report.hh"
#include "spate/core/text.hh"
#include "spate/ensemble/design.hh"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace spate::cli {
namespace {

/// Each scenario frees a few megabytes that the next one needs. Given back to the system, they would return page by
/// page, which takes as long as thousands of events. These limits are the highest that glibc reaches by itself.
void keep_freed_memory() {
#ifdef __GLIBC__
  constexpr int kLargestReusedBytes = 32 << 20;
  if (mallopt(M_MMAP_THRESHOLD, kLargestReusedBytes) == 1) mallopt(M_TRIM_THRESHOLD, 2 * kLargestReusedBytes);
#endif
}

RunOptions run_options(const Arguments& arguments, const Stopwatch& process) {
  const std::string default_output = std::filesystem::path(arguments.one("CASE")).stem().string() + ".h5";
  const std::optional<double> left_s = job_seconds_left();
  return {.output = text_option(arguments, "--output").value_or(default_output),
          .resume = arguments.has("--resume"),
          .checkpoint_every_s = number_option(arguments, kCheckpointEveryOption),
          .time_limit_s = number_option(arguments, kTimeLimitOption),
          .job_end_s = left_s ? std::optional(process.seconds() + *left_s) : std::nullopt,
          .clock = process,
          .spelling = flag_for};
}

void announce(const Console& console, const Study& study, const std::optional<SavedRun>& resumed, int ranks) {
  if (resumed) {
    console.note(fmt::format("Resuming from {} with {} done\n", printable(resumed->checkpoint.string()),
                             percent_done(resumed->share_done)));
  }
  std::vector<std::string> runs;
  for (const Design& design : designs(study))
    runs.push_back(counted(static_cast<double>(design.size()), design.run_name));
  console.note(fmt::format("Simulating {} on {}\n", fmt::join(runs, " and "), counted(ranks, "rank")));
}

/// Connects the run to the signals and to the terminal.
RunOutcome run_attended(const World& world, const CaseDocument& document, const RunOptions& options,
                        const Console& console, bool quiet) {
  const DraftCallback remove_on_signal = remove_draft_on_signal();
  std::optional<Progress> progress;
  RunCallbacks callbacks{.should_stop = stop_signalled};
  callbacks.opened = [&](const std::filesystem::path& draft, bool can_stop) {
    remove_on_signal(draft);
    if (can_stop) stop_on_interrupts();
  };
  callbacks.warn = [&](const Diagnostic& warning) { console.warn(warning); };
  if (!quiet) {
    callbacks.read = [&](const std::vector<Reading>& readings) { console.note(reading_lines(readings)); };
    callbacks.started = [&](const Study& study, const std::optional<SavedRun>& resumed) {
      announce(console, study, resumed, world.size());
      progress.emplace(console, resumed ? resumed->share_done : 0);
    };
    callbacks.progress = [&](double share_done) { progress->update(share_done); };
  }
  return run_case(world, document, options, callbacks);
}

/// Printing what the file holds makes `run` and `show` agree.
void report_result(const Console& console, const ResultReader& result, const std::string& path, bool quiet) {
  console.json() ? print_json(console, result, path) : print_tables(console, result);
  console.flush();
  console.warn(result.header().warnings);
  if (quiet) return;
  const RunRecord& record = result.header().run;
  console.note(fmt::format("Wrote {} after {} on {} ({}, {} events a second)\n", printable(path),
                           time_span(record.wall_time_s), counted(static_cast<double>(record.ranks), "rank"),
                           record.vector_target, rounded(record.events_per_second, 3)));
}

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

/// Says how far the run got, and gives the command that goes on with as many `ranks`.
void report_stop(const Console& console, const Arguments& arguments, const RunOutcome& outcome, int ranks) {
  const auto [cause, why] = cause_words(outcome.cause);
  const auto& [checkpoint, share_done] = outcome.saved;
  const std::string command = resume_command(arguments, ranks);
  console.note(fmt::format("Stopped {} with {} done, which is saved in {}. To go on, on any number of ranks:\n  {}\n",
                           why, percent_done(share_done), printable(checkpoint.string()), command));
  if (!console.json()) return;
  JsonWriter json(console);
  json.field("stopped", cause).field("share_done", share_done).field("checkpoint", checkpoint.string());
  json.field("resume_command", command).field("exit_status", kStoppedStatus).finish();
  console.flush();
}

int run_on_ranks(const World& world, const Arguments& arguments, const Console& console, const Stopwatch& process,
                 const std::optional<LaunchedTask>& copy) {
  RunOptions options;
  CaseDocument document;
  world.together([&] {
    options = run_options(arguments, process);
    document = case_document(arguments, "CASE");
  });
  if (copy) options.lock_advice = separate_copies(*copy);
  const bool quiet = arguments.has("--quiet");
  const RunOutcome outcome = run_attended(world, document, options, console, quiet);
  world.together([&] {
    if (world.rank() != 0) return;
    if (outcome.stopped) return report_stop(console, arguments, outcome, world.size());
    report_result(console, *outcome.result, options.output.string(), quiet);
  });
  return outcome.stopped ? kStoppedStatus : 0;
}

int run_action(const Arguments& arguments, const Console& launched_console) {
  stop_on(SIGUSR1);
  keep_freed_memory();
  const Stopwatch process;
  const World world;
  const Console console(launched_console.json(), world.rank() == 0);
  const std::optional<LaunchedTask> copy =
      world.size() == 1 && !arguments.has("--alone") ? launched_task() : std::nullopt;
  if (copy && !copy->from_shell) {
    return Console(console.json(), copy->number == 0).fail({kBadInputStatus, separate_copies(*copy)});
  }
  if (copy && copy->number == 0) console.warn(Diagnostic("separate-copies", "", separate_copies(*copy)));

  int status = 0;
  const auto failure = attempt([&] { status = run_on_ranks(world, arguments, console, process, copy); });
  if (failure)
    console.report(*failure);  // before MPI ends, so that no rank has left and made the launcher kill this one
  return failure ? failure->status : status;
}

}  // namespace

Command run_command() {
  return {"run",
          "Simulate a case, write the result as HDF5 and print the design floods",
          "  spate run inputs/severn.toml\n"
          "  mpirun -n 4 spate run inputs/wisla-scenarios.toml -o forest.h5\n"
          "  spate run inputs/wisla-scenarios.toml --resume --time-limit 3600\n"
          "  spate run inputs/wisla.toml --set loss.curve_number=80 --set 'simulation.aep=[0.1, 0.01]'",
          {case_option(),
           {Option::Kind::value, "-o,--output", "OUT.h5", "The result; by default the case's name with .h5, here"},
           set_option(),
           {Option::Kind::flag, "--resume", "", "Go on from OUT.h5.checkpoint, if there is one"},
           {Option::Kind::value, "--checkpoint-every", "S", "Seconds between checkpoints: 60 by default, 0 for never"},
           {Option::Kind::value, "--time-limit", "S", "Write a checkpoint and exit with 75 within this many seconds"},
           {Option::Kind::flag, "--alone", "", "The launcher's tasks are meant to be separate runs"},
           {Option::Kind::flag, "-q,--quiet", "", "Show no progress; results and warnings are still printed"}},
          run_action};
}

}  // namespace spate::cli
