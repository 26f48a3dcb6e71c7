#include "spate/workflows/run.hh"

#include <fmt/format.h>

#include <algorithm>
#include <climits>

#include "spate/core/error.hh"
#include "spate/core/text.hh"
#include "spate/parallel/run.hh"
#include "spate/store/output_file.hh"
#include "spate/store/output_lock.hh"
#include "workflows/checkpoints.hh"

namespace spate {
namespace {

/// Little work to lose, and long beside the time of a write.
constexpr double kDefaultCheckpointEveryS = 60;

/// When to stop for a limit on time.
struct Deadline {
  double stop_s = kInfinity;
  StopCause cause = StopCause::request;
};

/// The earlier of the two limits, less a margin in which the ranks send in their work and the process ends.
Deadline deadline_of(const RunOptions& options) {
  constexpr double kMarginShare = 0.05;
  constexpr double kLongestMarginS = 60;
  const double time_limit_s = options.time_limit_s.value_or(kInfinity);
  const double limit_s = std::min(time_limit_s, options.job_end_s.value_or(kInfinity));
  return {limit_s - std::min(kMarginShare * limit_s, kLongestMarginS),
          limit_s == time_limit_s ? StopCause::time_limit : StopCause::job_end};
}

/// One rank's steps in `run_case`. Between them the ranks agree on whether to go on.
class CaseRun {
 public:
  CaseRun(const World& world, const RunOptions& options, const RunCallbacks& callbacks)
      : world_(world), options_(options), callbacks_(callbacks), deadline_(deadline_of(options)) {}

  void validate(const CaseDocument& document) {
    kCheckpointEveryOption.check(options_.checkpoint_every_s);
    kTimeLimitOption.check(options_.time_limit_s);
    const double every_s = options_.checkpoint_every_s.value_or(kDefaultCheckpointEveryS);
    control_.targets = supported_targets();
    control_.save_every_s = every_s > 0 ? every_s : kInfinity;
    input_ = document.validate();
    if (options_.spelling) input_.warnings = input_.warnings.spelled(options_.spelling);
  }

  void compare_ranks() {
    control_.targets = world_.common_bits(control_.targets);
    std::string fingerprint = input_.text;
    for (const InputFile& file : input_.files) fingerprint += file.sha256;
    if (world_.all_same(fingerprint)) return;
    throw InputError(fault::kConflict, input_.path.string(),
                     "the ranks read different versions of this case or its files; give every node the same ones");
  }

  void open_output() {
    if (world_.rank() != 0) {
      if (callbacks_.opened) callbacks_.opened({}, true);
      return;
    }
    const OutputFile& output = output_.emplace(options_.output, input_paths(input_));
    const std::string obstacle = why_no_checkpoint();
    if (callbacks_.opened) callbacks_.opened(output.draft(), obstacle.empty());
    if (!output.is_stream() && lock_.emplace(output.target(), options_.lock_advice).was_stale()) {
      remove_drafts(output.target(), output.draft());
      remove_drafts(Checkpoints::path_for(output.target()));
    }
    writer_.emplace(output.draft(), input_);
    if (obstacle.empty()) {
      open_checkpoint(checkpoints_.emplace(output.target(), input_, control_.targets));
    } else if (options_.resume || options_.checkpoint_every_s || options_.time_limit_s) {
      warn({"no-checkpoint", "", obstacle + ", so this run has no checkpoint"});
    }
    // Here, since all ranks must reach `run` once the next step has begun.
    if (callbacks_.read) callbacks_.read(input_.readings);
    if (callbacks_.started) callbacks_.started(input_.study, resumed_);
  }

  void simulate() {
    const auto finished = [&](std::size_t run, const ScenarioResult& result) {
      writer_->add(run, result);
      if (checkpoints_) checkpoints_->add_finished(run, result);
    };
    const auto progress = [&](double share_done) {
      if (checkpoints_) checkpoints_->check();
      if (callbacks_.progress) callbacks_.progress(share_done);
    };
    const Stopwatch simulating;
    control_.should_stop = [&] { return should_stop(); };
    control_.save = [&](const UnfinishedRuns& unfinished) {
      if (checkpoints_) checkpoints_->save(unfinished, wall_time_.seconds(), simulating.seconds());
    };
    summary_ = run(world_, input_.study, {finished, progress}, std::move(control_));
    const Spent earlier = checkpoints_ ? checkpoints_->earlier() : Spent{};
    record_ = {.ranks = world_.size(),
               .wall_time_s = earlier.wall_time_s + wall_time_.seconds(),
               .vector_target = summary_.vector_target,
               .events_per_second = (earlier_events_ + static_cast<double>(summary_.events_routed)) /
                                    (earlier.simulating_s + simulating.seconds())};
  }

  RunOutcome conclude() {
    outcome_.stopped = summary_.stopped;
    if (world_.rank() == 0) summary_.stopped ? keep_checkpoint() : commit_result();
    lock_.reset();
    return std::move(outcome_);
  }

 private:
  void warn(const Diagnostic& warning) {
    outcome_.warnings.add(warning);
    if (callbacks_.warn) callbacks_.warn(warning);
  }

  /// Empty if there can be one.
  [[nodiscard]] std::string why_no_checkpoint() const {
    if (output_->is_stream()) return options_.output.string() + " is a device or a pipe";
    const std::string longest = Checkpoints::old_path_for(output_->target()).filename().string();
    return longest.size() > NAME_MAX ? "the output's name is too long to add to" : "";
  }

  void open_checkpoint(Checkpoints& checkpoints) {
    if (!checkpoints.exists()) return;
    if (!options_.resume) return warn(checkpoints.set_aside());
    if (const std::optional<Diagnostic> warning = checkpoints.resume(*writer_, control_)) {
      warn(*warning);
      input_.warnings.add(*warning);  // which the writer stores
    }
    const SavedWork work = checkpoints.saved_work();
    resumed_ = {checkpoints.path(), work.share_done};
    earlier_events_ = work.events_routed;
  }

  /// Rank 0 alone keeps the time, as it knows how long a checkpoint takes.
  bool should_stop() {
    if (callbacks_.should_stop && callbacks_.should_stop()) return true;
    const double writes_s = checkpoints_ ? 2 * checkpoints_->last_write_s() : 0;  // one in hand, and the last
    if (world_.rank() != 0 || options_.clock.seconds() + writes_s < deadline_.stop_s) return false;
    outcome_.cause = deadline_.cause;
    return checkpoints_ || options_.time_limit_s;  // with nothing to save, the job's last minute may yet do
  }

  void keep_checkpoint() {
    if (!checkpoints_) {
      throw std::runtime_error(fmt::format("stopped with {} done, which is lost: {}, so there is no checkpoint",
                                           percent_done(summary_.share_done), why_no_checkpoint()));
    }
    writer_.reset();
    output_.reset();  // before the wait, as SIGKILL may be near
    checkpoints_->wait();
    outcome_.saved = {checkpoints_->path(), checkpoints_->saved_work().share_done};
  }

  void commit_result() {
    if (checkpoints_) checkpoints_->cancel_pending();
    writer_->finish(record_);
    outcome_.result = std::make_unique<ResultReader>(output_->draft());  // not the target, which may be a device
    output_->commit();
    if (checkpoints_) checkpoints_->remove();
  }

  const World& world_;
  const RunOptions& options_;
  const RunCallbacks& callbacks_;
  Deadline deadline_;
  Stopwatch wall_time_;
  Case input_;
  RunControl control_{.targets = 0};  // finding them can fail, so that waits for a step
  std::optional<SavedRun> resumed_;
  double earlier_events_ = 0;
  RunSummary summary_;
  RunRecord record_;
  RunOutcome outcome_;
  std::optional<OutputLock> lock_;  // before all that it guards
  std::optional<OutputFile> output_;
  std::optional<ResultWriter> writer_;
  std::optional<Checkpoints> checkpoints_;
};

}  // namespace

RunOutcome run_case(const World& world, const CaseDocument& document, const RunOptions& options,
                    const RunCallbacks& callbacks) {
  CaseRun steps(world, options, callbacks);
  RunOutcome outcome;
  world.together([&] { steps.validate(document); });
  world.together([&] { steps.compare_ranks(); });
  world.together([&] { steps.open_output(); });
  world.together([&] { steps.simulate(); });
  world.together([&] { outcome = steps.conclude(); });
  return outcome;
}

}  // namespace spate
