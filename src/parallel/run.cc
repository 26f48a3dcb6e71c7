#include "spate/parallel/run.hh"

#include <optional>

#include "parallel/dispatcher.hh"
#include "parallel/sent_error.hh"
#include "parallel/worker.hh"
#include "spate/core/expect.hh"

namespace spate::parallel {
namespace {

/// From this many ranks on, rank 0 only dispatches. It then answers at once, at a cost of under 2%.
constexpr int kRanksForSoleDispatcher = 64;

/// Sleeps between polls, where MPI would spin on a core that another rank may need.
class Backoff {
 public:
  Backoff(const Channel& channel, const Timing& timing) : channel_(channel), chunk_s_(timing.chunk_s()) {}

  void after(bool busy) {
    if (busy || channel_.in_transit()) pause_s_ = 0;
    if (busy) return;
    pause_s_ = std::clamp(kGrowth * pause_s_, kShortestPause * chunk_s_, kLongestPause * chunk_s_);
    sleep_s(pause_s_);
  }

 private:
  // Pauses are in chunks. They start short, as an answer is often on its way, and stay below the wait that a busy rank
  // causes anyway.
  static constexpr double kShortestPause = 0.02;
  static constexpr double kLongestPause = 0.5;
  static constexpr double kGrowth = 1.5;

  const Channel& channel_;
  double chunk_s_;
  double pause_s_ = 0;
};

/// One rank's parts in a run.
class Rank {
 public:
  Rank(const World& world, const Study& study, RunControl control)
      : world_(world),
        study_(study),
        control_(std::move(control)),
        timing_(world.size(), control_.save_every_s),
        channel_(world.rank(), world.size()),
        backoff_(channel_, timing_) {
    // Targets with and without fused multiply-add round differently, so all ranks use the best that they share.
    control_.targets = world.common_bits(control_.targets);
    summary_.vector_target = target_name(control_.targets);
  }

  RunSummary lead(const RunObserver& observer) {
    try {
      const int first_worker = world_.size() >= kRanksForSoleDispatcher ? 1 : 0;
      if (first_worker == 0) worker_.emplace(channel_, timing_, control_.targets, study_);
      Dispatcher& dispatcher = dispatcher_.emplace(channel_, first_worker, world_.size(), study_, observer, control_);
      while (!dispatcher.finished() && !dispatcher.halted()) {
        step();
        dispatcher.tick();
      }
      summary_.stopped = !dispatcher.finished();
      summary_.share_done = dispatcher.share_done();
    } catch (...) {
      end_all();
      throw;
    }
    end_all();
    return summary_;
  }

  RunSummary follow() {
    try {
      worker_.emplace(channel_, timing_, control_.targets, study_);
      while (!ended_) step();
    } catch (const std::exception& error) {
      ByteWriter out;
      write_error(out, error);
      channel_.send(0, Tag::failure, std::move(out));
      worker_.reset();
      stopping_ = true;  // `should_stop` may be what threw
      while (!ended_) step();
    }
    close();
    return summary_;
  }

 private:
  /// The most messages in a step, so that a flood of them does not put off a signal or a save.
  static constexpr int kMostMessages = 256;

  void step() {
    if (!stopping_ && control_.should_stop && control_.should_stop()) {
      stopping_ = true;
      channel_.send(0, Tag::stop);
    }
    int messages = 0;
    for (std::optional<Message> message; !ended_ && messages < kMostMessages && (message = channel_.poll());
         ++messages) {
      read(*message);
    }
    if (!ended_) backoff_.after((worker_ && worker_->advance()) || messages > 0);
  }

  void read(const Message& message) {
    if (message.tag == Tag::end) {
      summary_.stopped = ByteReader(message.bytes).get<bool>();
      ended_ = true;
    } else if (is_for_dispatcher(message.tag)) {
      dispatcher_.value().read(message);
    } else if (worker_) {
      worker_->read(message);
    }
  }

  void end_all() {
    for (int rank = 1; rank < world_.size(); ++rank) channel_.send(rank, Tag::end, written(summary_.stopped));
    close();
  }

  void close() { summary_.events_routed = channel_.close(worker_ ? worker_->events_routed() : 0); }

  const World& world_;
  const Study& study_;
  RunControl control_;
  Timing timing_;
  Channel channel_;
  Backoff backoff_;
  std::optional<Dispatcher> dispatcher_;
  std::optional<Worker> worker_;
  RunSummary summary_;
  bool stopping_ = false;
  bool ended_ = false;
};

}  // namespace
}  // namespace spate::parallel

namespace spate {

RunSummary run(const World& world, const Study& study, const RunObserver& observer, RunControl control) {
  SPATE_EXPECT(control.save_every_s > 0);
  parallel::Rank rank(world, study, std::move(control));
  return world.rank() == 0 ? rank.lead(observer) : rank.follow();
}

RunSummary run(const World& world, const Study& study, const RunObserver& observer) {
  return run(world, study, observer, {});
}

}  // namespace spate
