// The checkpoint of one run, from resuming it to removing it. For rank 0 alone.
#pragma once

#include <atomic>
#include <cstdint>
#include <exception>
#include <filesystem>
#include <mutex>
#include <optional>
#include <thread>

#include "spate/parallel/run.hh"
#include "spate/store/checkpoint.hh"
#include "spate/store/result_file.hh"

namespace spate {

/// What a checkpoint holds.
struct SavedWork {
  double share_done = 0;
  double events_routed = 0;
};

class Checkpoints {
 public:
  static std::filesystem::path path_for(const std::filesystem::path& output) { return output.string() + ".checkpoint"; }
  static std::filesystem::path old_path_for(const std::filesystem::path& output) { return path_for(output) += ".old"; }

  /// `input` must outlive this. `targets` are those that all ranks have.
  Checkpoints(const std::filesystem::path& output, const Case& input, std::uint64_t targets);
  ~Checkpoints();
  Checkpoints(const Checkpoints&) = delete;
  Checkpoints& operator=(const Checkpoints&) = delete;

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] bool exists() const;

  /// Passes the finished runs to `writer`, and the rest to `control`. Returns a warning if this build or processor
  /// gives other bits than the work so far. Throws InputError for a checkpoint that won't do.
  [[nodiscard]] std::optional<Diagnostic> resume(ResultWriter& writer, RunControl& control);

  /// Renames the checkpoint of an earlier run, and returns a warning that says so.
  [[nodiscard]] Diagnostic set_aside() const;

  void add_finished(std::uint64_t run, const ScenarioResult& result);

  /// Returns at once, and writes on another thread. Of the saves that come during a write, the last is written next.
  /// The times are those since this process began the run.
  void save(const UnfinishedRuns& unfinished, double wall_time_s, double simulating_s);

  /// Throws what a write has thrown. Cheap.
  void check() const;

  /// Returns once the last save is on the disk.
  void wait();

  /// For a run that is complete: drops a save that has not begun, and lets the one in hand end as it may.
  void cancel_pending();
  void remove() const;

  /// Before the run resumed.
  [[nodiscard]] const Spent& earlier() const { return earlier_; }
  [[nodiscard]] double last_write_s() const { return last_write_s_; }

  /// In the last save, or in the checkpoint that was resumed.
  [[nodiscard]] SavedWork saved_work() const;

 private:
  void write_pending();

  std::filesystem::path path_, old_path_;
  const Case* input_;
  std::uint64_t targets_;
  std::optional<Origin> origin_;
  Spent earlier_;
  ResultSpool spool_;
  std::uint64_t finished_runs_ = 0;
  std::uint64_t finished_events_ = 0;
  UnfinishedRuns unfinished_;

  std::mutex mutex_;  ///< over the next two
  std::optional<Snapshot> pending_;
  bool writing_ = false;
  std::exception_ptr failure_;  ///< set before `failed_`
  std::atomic<bool> failed_ = false;
  std::atomic<double> last_write_s_ = 0;
  std::thread thread_;
};

}  // namespace spate
