// The MPI ranks of this run.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

namespace spate {

struct Failure {
  int status = 1;  ///< the exit status
  std::string message;
};

/// Starts MPI and ends it. Without a launcher there is one rank, and MPI is not started at all.
class World {
 public:
  World();
  ~World();
  World(const World&) = delete;
  World& operator=(const World&) = delete;

  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] int size() const { return size_; }

  /// Collective. Every rank learns the failure of the lowest rank that has one.
  [[nodiscard]] std::optional<Failure> first_failure(const std::optional<Failure>& own) const;

  /// Collective. Calls `step`, and if that throws on any rank, throws on all the error of the lowest such rank. An
  /// InputError keeps its faults, and any other error its text.
  void together(const std::function<void()>& step) const;

  /// Collective. Whether every rank holds the same text, such as the hashes of the files it read.
  [[nodiscard]] bool all_same(const std::string& text) const;

  /// Collective. The bits that every rank has set.
  [[nodiscard]] std::uint64_t common_bits(std::uint64_t bits) const;

 private:
  bool started_ = false;
  int rank_ = 0;
  int size_ = 1;
};

/// The rank that a launcher gave this process, or 0. For what is printed before MPI starts, such as a usage error.
int launcher_rank();

}  // namespace spate
