#include "workflows/checkpoints.hh"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "spate/core/error.hh"
#include "spate/core/stopwatch.hh"
#include "spate/ensemble/run_state.hh"

namespace spate {

namespace fs = std::filesystem;

Checkpoints::Checkpoints(const fs::path& output, const Case& input, std::uint64_t targets)
    : path_(path_for(output)), old_path_(old_path_for(output)), input_(&input), targets_(targets), spool_(path_) {}

Checkpoints::~Checkpoints() {
  if (thread_.joinable()) thread_.join();
}

bool Checkpoints::exists() const { return fs::exists(fs::symlink_status(path_)); }

std::optional<Diagnostic> Checkpoints::resume(ResultWriter& writer, RunControl& control) {
  const Stopwatch verifying;
  CheckpointReader reader(path_);
  last_write_s_ = verifying.seconds();  // the nearest thing to a write, until one has been timed
  const Continuation continuation = reader.continuation(*input_, targets_);
  origin_ = continuation.origin;
  control.targets = continuation.target;
  control.unfinished = unfinished_ = reader.unfinished();
  control.finished.assign(run_count(input_->study), false);
  reader.each_finished([&](std::uint64_t run, const ScenarioResult& result) {
    control.finished.at(run) = true;
    writer.add(run, result);
    add_finished(run, result);
  });
  earlier_ = reader.spent();
  earlier_.least_share_done = saved_work().share_done;
  if (continuation.other_bits.empty()) return std::nullopt;
  return Diagnostic(
      "other-bits", path_.string(),
      continuation.other_bits + "; its work is kept, but the result will not match an unbroken run bit for bit");
}

Diagnostic Checkpoints::set_aside() const {
  std::error_code error;
  fs::rename(path_, old_path_, error);
  if (error) {
    throw InputError(fault::kUnwritable, path_.string(),
                     fmt::format("cannot be moved to {} ({}); add {}, or name another output", old_path_.string(),
                                 error.message(), option_name("resume")));
  }
  return {"checkpoint-set-aside", "",
          fmt::format(
              "starting afresh, as {0} was not given. The checkpoint of an earlier run is kept as {1} until this run "
              "ends; to go on from it, stop this run, rename it to {2} and add {0}",
              option_name("resume"), old_path_.string(), path_.string())};
}

void Checkpoints::add_finished(std::uint64_t run, const ScenarioResult& result) {
  spool_.add(run, result);
  unfinished_.erase(run);
  ++finished_runs_;
  finished_events_ += result.events;
}

SavedWork Checkpoints::saved_work() const {
  const Study& study = input_->study;
  auto runs = static_cast<double>(finished_runs_);
  std::uint64_t events = finished_events_;
  for (const auto& [run, bytes] : unfinished_) {
    ByteReader saved(*bytes);
    RunState state(study, run, saved);
    runs += state.share_done();
    events += state.tally().events();
  }
  return {std::max(earlier_.least_share_done, runs / static_cast<double>(run_count(study))),
          static_cast<double>(events) * static_cast<double>(rains_per_storm(study.simulation))};
}

void Checkpoints::save(const UnfinishedRuns& unfinished, double wall_time_s, double simulating_s) {
  check();
  if (!origin_) origin_ = origin_of(*input_, targets_);
  unfinished_ = unfinished;
  Snapshot snapshot{
      {earlier_.wall_time_s + wall_time_s, earlier_.simulating_s + simulating_s, earlier_.least_share_done},
      spool_.flush(),
      unfinished};
  {
    const std::lock_guard lock(mutex_);
    pending_ = std::move(snapshot);
    if (std::exchange(writing_, true)) return;
  }
  if (thread_.joinable()) thread_.join();
  thread_ = std::thread([this] { write_pending(); });
}

void Checkpoints::write_pending() {
  const auto next = [&] {
    const std::lock_guard lock(mutex_);
    writing_ = pending_.has_value();
    return std::exchange(pending_, std::nullopt);
  };
  try {
    while (const std::optional<Snapshot> snapshot = next()) {
      const Stopwatch stopwatch;
      write_checkpoint(path_, origin_.value(), *snapshot, spool_);
      last_write_s_ = stopwatch.seconds();
    }
  } catch (...) {
    failure_ = std::current_exception();
    failed_ = true;
  }
}

void Checkpoints::check() const {
  if (failed_) std::rethrow_exception(failure_);
}

void Checkpoints::wait() {
  if (thread_.joinable()) thread_.join();
  check();
}

void Checkpoints::cancel_pending() {
  {
    const std::lock_guard lock(mutex_);
    pending_.reset();
  }
  if (thread_.joinable()) thread_.join();
}

void Checkpoints::remove() const {
  std::error_code ignored;  // the result is whole, and a checkpoint that stays leads to the same one
  fs::remove(path_, ignored);
  fs::remove(old_path_, ignored);
}

}  // namespace spate
