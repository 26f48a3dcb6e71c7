// spate run
#include "spate/parallel/run.hh"

#include <fmt/format.h>

#include <climits>
#include <csignal>
#include <filesystem>
#include <optional>
#include <thread>

#include "checkpoints.hh"
#include "command.hh"
#include "inputs.hh"
#include "interrupt.hh"
#include "launcher.hh"
#include "progress.hh"
#include "report.hh"
#include "spate/core/error.hh"
#include "spate/store/output_file.hh"
#include "spate/store/output_lock.hh"
#include "stopping.hh"
#include "spate/core/text.hh"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace spate::cli {
namespace {

namespace fs = std::filesystem;

/// Each scenario frees a few megabytes that the next one needs. Given back to the system, they would return page by
/// page, which takes as long as thousands of events. These limits are the highest that glibc reaches by itself.
void keep_freed_memory() {
#ifdef __GLIBC__
  constexpr int kLargestReusedBytes = 32 << 20;
  if (mallopt(M_MMAP_THRESHOLD, kLargestReusedBytes) == 1) mallopt(M_TRIM_THRESHOLD, 2 * kLargestReusedBytes);
#endif
}

/// The steps of a run, between which the ranks agree on whether to go on.
class Job {
 public:
  Job(const World& world, const Arguments& arguments, const Console& console, const Stopwatch& process)
      : world_(&world),
        arguments_(&arguments),
        console_(&console),
        process_(process),
        case_path_(arguments.one("CASE")),
        output_path_(arguments.has("--output") ? arguments.one("--output") : case_path_.stem().string() + ".h5") {}

  void read() {
    RunControl& control = control_.emplace();
    control.save_every_s = checkpoint_interval_s(*arguments_);
    deadline_ = Deadline(*arguments_, process_);
    input_ = read_case(case_path_, arguments_->all("--set"));
    keep_freed_memory();
  }

  void compare() {
    control_->targets = world_->common_bits(control_->targets);
    std::string fingerprint = input_.text;
    for (const InputFile& file : input_.files) fingerprint += file.sha256;
    if (world_->all_same(fingerprint)) return;
    throw InputError(case_path_.string(),
                     "the ranks read different versions of this case or its files; give every node the same ones");
  }

  void open() {
    if (world_->rank() != 0) {
      stop_on_interrupts();
      interrupt_.emplace(fs::path());
      return;
    }
    const OutputFile& output = output_.emplace(output_path_, input_paths(case_path_, input_));
    interrupt_.emplace(output.draft());
    if (!output.is_stream()) lock(output);
    ResultWriter& writer = writer_.emplace(output.draft(), input_);

    if (const std::string why = why_no_checkpoint(); !why.empty()) {
      if (arguments_->has("--resume") || arguments_->has("--checkpoint-every") || arguments_->has("--time-limit")) {
        console_->warn({why + ", so this run has no checkpoint"});
      }
      return;
    }
    stop_on_interrupts();
    Checkpoints& checkpoints = checkpoints_.emplace(output.target(), input_, control_->targets);
    if (!checkpoints.exists()) return;
    if (!arguments_->has("--resume")) return console_->warn({checkpoints.set_aside()});
    checkpoints.take_up(writer, *control_);
    earlier_work_ = checkpoints.saved_work();
    if (quiet()) return;
    console_->note(fmt::format("Resuming from {} with {} done\n", printable(checkpoints.path().string()),
                               percent_done(earlier_work_.share_done)));
  }

  void simulate() {
    announce();
    Progress progress(*console_, earlier_work_.share_done);
    const auto finished = [&](std::size_t run, const ScenarioResult& result) {
      writer_->add(run, result);
      if (checkpoints_) checkpoints_->add_finished(run, result);
    };
    const auto advanced = [&](double share_done) {
      if (checkpoints_) checkpoints_->check();
      if (!quiet()) progress.update(share_done);
    };
    const Stopwatch simulating;
    control_->should_stop = [&] { return should_stop(); };
    control_->save = [&](const UnfinishedRuns& unfinished) {
      if (checkpoints_) checkpoints_->save(unfinished, stopwatch_.seconds(), simulating.seconds());
    };
    summary_ = run(*world_, input_.study, {finished, advanced}, std::move(*control_));
    const Spent earlier = checkpoints_ ? checkpoints_->earlier() : Spent{};
    record_ = {.ranks = world_->size(),
               .wall_time_s = earlier.wall_time_s + stopwatch_.seconds(),
               .vector_target = summary_.vector_target,
               .events_per_second = (earlier_work_.events_routed + static_cast<double>(summary_.events_routed)) /
                                    (earlier.simulating_s + simulating.seconds())};
  }

  void conclude() {
    if (world_->rank() != 0) return;
    if (!summary_.stopped) return deliver();
    if (!checkpoints_) {
      throw std::runtime_error(fmt::format("stopped with {} done, which is lost: {}, so there is no checkpoint",
                                           percent_done(summary_.share_done), why_no_checkpoint()));
    }
    writer_.reset();
    output_.reset();  // before the wait, as SIGKILL may be near
    checkpoints_->wait();
    lock_.reset();
    report_stop(*console_, *arguments_,
                {stop_cause_, checkpoints_->saved_work().share_done, checkpoints_->path(), world_->size()});
  }

  [[nodiscard]] int status() const { return summary_.stopped ? kStoppedStatus : 0; }

 private:
  void lock(const OutputFile& output) {
    const std::optional<LaunchedTask> task = world_->size() == 1 ? launched_task() : std::nullopt;
    const std::string advice =
        task && !arguments_->has("--alone") ? separate_copies(*task) : "wait for it to end, or name another output";
    if (!lock_.emplace(output.target(), advice).was_stale()) return;
    remove_drafts(output.target(), output.draft());
    remove_drafts(Checkpoints::path_for(output.target()));
  }

  /// Empty if there can be one.
  [[nodiscard]] std::string why_no_checkpoint() const {
    if (output_->is_stream()) return output_path_ + " is a device or a pipe";
    const std::string longest = Checkpoints::path_for(output_->target()).filename().string() + ".old";
    return longest.size() > NAME_MAX ? "the output's name is too long to add to" : "";
  }

  void announce() const {
    if (quiet()) return;
    const auto scenarios = static_cast<double>(scenario_count(input_.study));
    const double varied = static_cast<double>(run_count(input_.study)) - scenarios;
    console_->note(fmt::format("Simulating {}{} on {}\n", counted(scenarios, "scenario"),
                               varied > 0 ? " and " + counted(varied, "variation") : "", ranks()));
  }

  /// Rank 0 alone keeps the time, as it knows how long a checkpoint takes.
  bool should_stop() {
    if (stop_signalled()) return true;
    if (world_->rank() != 0 || !deadline_.near(checkpoints_ ? checkpoints_->last_write_s() : 0)) return false;
    stop_cause_ = deadline_.name();
    return checkpoints_ || arguments_->has("--time-limit");  // with nothing to save, the job's last minute may yet do
  }

  void deliver() {
    if (checkpoints_) checkpoints_->give_up();
    writer_->finish(record_);
    // Printing what the file holds makes `run` and `show` agree. The draft is read, as the target may be a device.
    const ResultReader result(output_->draft());
    output_->commit();
    if (checkpoints_) checkpoints_->remove();
    lock_.reset();
    if (console_->json()) {
      print_json(*console_, result, output_path_);
    } else {
      print_tables(*console_, result);
    }
    console_->flush();
    console_->warn(result.header().warnings);
    if (quiet()) return;
    console_->note(fmt::format("Wrote {} after {} on {} ({}, {} a second)\n", printable(output_path_),
                               time_span(record_.wall_time_s), ranks(), record_.vector_target,
                               rounded(record_.events_per_second, 3) + " events"));
  }

  [[nodiscard]] bool quiet() const { return arguments_->has("--quiet"); }
  [[nodiscard]] std::string ranks() const { return counted(world_->size(), "rank"); }

  const World* world_;
  const Arguments* arguments_;
  const Console* console_;
  Stopwatch process_;
  fs::path case_path_;
  std::string output_path_;
  Stopwatch stopwatch_;
  Case input_;
  std::optional<RunControl> control_;
  Deadline deadline_;
  std::string_view stop_cause_ = "signal";
  SavedWork earlier_work_;
  RunSummary summary_;
  RunRecord record_;
  std::optional<OutputLock> lock_;           // before all that it guards
  std::optional<RemoveOnSignal> interrupt_;  // before the output, so that it outlives the draft
  std::optional<OutputFile> output_;
  std::optional<ResultWriter> writer_;
  std::optional<Checkpoints> checkpoints_;
};

int refuse_copy(const LaunchedTask& task, const Console& console) {
  const Failure failure{2, separate_copies(task)};
  if (task.number == 0) {
    console.report(failure);
  } else {
    std::this_thread::sleep_for(std::chrono::seconds(1));  // or the launcher may kill task 0 before it has spoken
  }
  return failure.status;
}

int run_case(const Arguments& arguments, const Console& launched_console) {
  stop_on(SIGUSR1);
  const Stopwatch process;
  const World world;
  const Console console(launched_console.json(), world.rank() == 0);
  if (const auto task = launched_task(); task && world.size() == 1 && !arguments.has("--alone")) {
    if (!task->from_shell) return refuse_copy(*task, console);
    if (task->number == 0) console.warn({separate_copies(*task)});
  }
  Job job(world, arguments, console, process);
  using Step = std::function<void(Job&)>;
  for (const Step& step : std::vector<Step>{&Job::read, &Job::compare, &Job::open, &Job::simulate, &Job::conclude}) {
    if (const auto failure = world.first_failure(attempt([&] { step(job); }))) {
      console.report(*failure);  // before MPI ends, so that no rank has left and made the launcher kill this one
      return failure->status;
    }
  }
  return job.status();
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
          run_case};
}

}  // namespace spate::cli
