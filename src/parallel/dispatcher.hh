// Rank 0's part: it grants runs, sends idle workers to help, takes the results and gathers the saves.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "parallel/channel.hh"
#include "parallel/clock.hh"
#include "spate/parallel/run.hh"

namespace spate::parallel {

class Dispatcher {
 public:
  /// The workers are the ranks from `first_worker` on. Each starts out as if it had sent `ready`.
  Dispatcher(Channel& channel, int first_worker, int ranks, const Study& study, const RunObserver& observer,
             RunControl& control);

  /// Throws the failure that a worker reports.
  void read(const Message& message);

  /// Does what is due by the clock.
  void tick();

  void halt();

  [[nodiscard]] bool finished() const { return finished_ == runs_; }
  [[nodiscard]] bool halted() const { return halting_ && awaited_halts_ == 0; }
  [[nodiscard]] double share_done() const { return most_done_; }

 private:
  struct Open {
    int owner = 0;
    int helpers = 0;
    Status status;
  };

  bool grant(int rank);
  bool send_to_help(int rank);
  void assign(int rank);
  void take_status(ByteReader& in);
  void take_result(ByteReader& in);
  void ask_for_states(Tag tag);
  void save();

  Channel& channel_;
  int first_worker_, ranks_;
  const RunObserver& observer_;
  RunControl& control_;
  Timing timing_;

  std::uint64_t runs_;
  std::uint64_t next_run_ = 0;
  std::uint64_t finished_;
  std::map<std::uint64_t, Open> open_;
  std::vector<std::optional<std::uint64_t>> helping_;  ///< by rank
  std::vector<int> idle_;
  double open_shares_ = 0;
  double most_done_ = 0;

  double next_save_s_;
  double grace_ends_s_ = kInfinity;
  int awaited_saves_ = 0;
  int awaited_halts_ = 0;
  bool halting_ = false;
};

}  // namespace spate::parallel
