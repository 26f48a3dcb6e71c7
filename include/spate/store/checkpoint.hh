// The file from which a stopped run goes on. docs/checkpoints.md gives its layout.
#pragma once

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "spate/case/case_file.hh"
#include "spate/core/bytes.hh"
#include "spate/ensemble/result.hh"
#include "spate/ensemble/unfinished.hh"

namespace spate {

/// Where a checkpoint's work came from. The case and its files say what is computed, and the last two decide its bits.
struct Origin {
  std::string spate_version;     ///< for the record alone
  std::string case_sha256;       ///< of the text with its settings
  std::vector<InputFile> files;  ///< those that the case reads
  std::string vector_target;
  std::string arithmetic_sha256;  ///< of the tally of the first block; empty for work from more than one arithmetic
};

/// The origin of a run of `input` on the best of `targets`, for which it simulates one block.
Origin origin_of(const Case& input, std::uint64_t targets);

/// How a run goes on from a checkpoint.
struct Continuation {
  std::uint64_t target = 0;  ///< the bit of a vector target
  Origin origin;             ///< for its further checkpoints
  std::string other_bits;    ///< why the result will not be that of an unbroken run; empty if it will
};

/// From the first start of a run, over every resume, up to a checkpoint.
struct Spent {
  double wall_time_s = 0;
  double simulating_s = 0;
  double least_share_done = 0;  ///< what a user has been told already, since a tolerance can move the goal
};

/// The work at one moment: the first `spooled_bytes` of the spool, and the runs under way.
struct Snapshot {
  Spent spent;
  std::uint64_t spooled_bytes = 0;
  UnfinishedRuns unfinished;
};

/// The results of finished runs, in a file without a name beside the checkpoint. A short run never opens it.
class ResultSpool {
 public:
  explicit ResultSpool(std::filesystem::path checkpoint) : checkpoint_(std::move(checkpoint)) {}
  ~ResultSpool();
  ResultSpool(const ResultSpool&) = delete;
  ResultSpool& operator=(const ResultSpool&) = delete;

  /// Appends the result of a run. Throws std::runtime_error if the disk refuses.
  void add(std::uint64_t run, const ScenarioResult& result);

  /// Returns the length so far. Another thread may `read` up to there while this one adds more.
  std::uint64_t flush();
  void read(std::uint64_t offset, std::span<std::byte> into) const;

 private:
  std::filesystem::path checkpoint_;
  Bytes waiting_;
  int descriptor_ = -1;
  std::uint64_t length_ = 0;
};

/// Replaces the file, whole or not at all. Throws std::runtime_error if the disk refuses.
void write_checkpoint(const std::filesystem::path& path, const Origin& origin, const Snapshot& snapshot,
                      const ResultSpool& spool);

/// Its InputErrors are one line each, and leave the file as it is.
class CheckpointReader {
 public:
  /// Checks the hash of the whole file before it believes any of it. Reads the format of every earlier release.
  explicit CheckpointReader(std::filesystem::path path);

  /// Goes on with the vector target on which the run began, if that is among `targets` and gives the same bits, and
  /// otherwise with their best. Throws if `input` or one of its files is not the checkpoint's.
  [[nodiscard]] Continuation continuation(const Case& input, std::uint64_t targets) const;

  /// The target of `continuation`, for a program that needs the bits of an unbroken run. Throws if they would differ.
  [[nodiscard]] std::uint64_t target_for(const Case& input, std::uint64_t targets) const;

  [[nodiscard]] const Spent& spent() const { return spent_; }
  [[nodiscard]] const UnfinishedRuns& unfinished() const { return unfinished_; }

  /// Visits the finished runs, holding one in memory. Call it once.
  void each_finished(const std::function<void(std::uint64_t run, const ScenarioResult&)>& visit);

 private:
  [[noreturn]] void refuse(std::string_view code, const std::string& why, const std::string& remedy = "") const;
  void verify();
  void require_same_case(const Case& input) const;
  Bytes take(std::uint64_t size);
  std::uint64_t take_number();

  std::filesystem::path path_;
  std::ifstream file_;
  std::uint64_t bytes_left_ = 0;
  Origin origin_;
  Spent spent_;
  UnfinishedRuns unfinished_;
};

}  // namespace spate
