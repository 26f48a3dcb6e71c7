// A rank's part in simulating: it owns runs, lends their blocks, and helps other owners when it has nothing left.
#pragma once

#include <deque>
#include <map>
#include <optional>
#include <set>

#include "parallel/helper.hh"

namespace spate::parallel {

class Worker {
 public:
  Worker(Channel& channel, const Timing& timing, std::uint64_t targets, const Study& study);

  void read(const Message& message);

  /// Does a chunk of work and sends what is due. Returns whether there was any work.
  bool advance();

  [[nodiscard]] std::uint64_t events_routed() const { return runner_.events_routed(); }

 private:
  struct Owned {
    RunState state;
    double granted_s = now_s();
    std::map<int, std::deque<Task>> lent;  ///< by helper, in the order in which it does them
    std::set<int> leaving;                 ///< those of them that were refused more
  };

  void take_grant(ByteReader& in);
  void lend(int helper, ByteReader& in);
  void take_tally(int helper, ByteReader& in);
  void settle(std::uint64_t run);
  bool advance_own();
  void send_states(double least_age_s);
  void report();
  [[nodiscard]] std::uint64_t unclaimed_blocks() const;

  Channel& channel_;
  const Timing& timing_;
  const Study& study_;
  TimedRunner runner_;
  std::map<std::uint64_t, Owned> owned_;
  std::optional<Helper> helper_;
  double reported_s_ = 0;
  bool has_new_blocks_ = false;  ///< that others could help with, since the last report
  bool ready_ = true;            ///< it has asked for work, and not been answered
  bool has_worked_ = false;
  bool halting_ = false;
  bool halted_ = false;
};

}  // namespace spate::parallel
