#include "parallel/worker.hh"

#include <algorithm>

#include "spate/ensemble/result_bytes.hh"

namespace spate::parallel {
namespace {

/// A loan is at most a third of a rank's share of the blocks left, as a helper holds two loans at a time.
constexpr std::uint64_t kTasksPerShare = 3;

}  // namespace

Worker::Worker(Channel& channel, const Timing& timing, std::uint64_t targets, const Study& study)
    : channel_(channel), timing_(timing), study_(study), runner_(targets, study) {}

void Worker::read(const Message& message) {
  ByteReader in(message.bytes);
  switch (message.tag) {
    case Tag::grant:
      return take_grant(in);
    case Tag::assist: {
      const auto run = in.get<std::uint64_t>();
      helper_.emplace(channel_, timing_, study_, run, in.get<int>());
      ready_ = false;
      return;
    }
    case Tag::save:
      send_states(timing_.hold_s());
      return channel_.send(0, Tag::saved);
    case Tag::halt:
      halting_ = true;
      return;
    case Tag::borrow:
      return lend(message.from, in);
    case Tag::loan:
      return helper_.value().take(in.get<Task>());
    default:
      return take_tally(message.from, in);
  }
}

void Worker::take_grant(ByteReader& in) {
  const auto run = in.get<std::uint64_t>();
  const Bytes bytes = in.get_all<std::byte>();
  ByteReader saved(bytes);
  owned_.emplace(run, Owned{bytes.empty() ? RunState(study_, run) : RunState(study_, run, saved)});
  ready_ = false;
  has_new_blocks_ = true;
}

void Worker::lend(int helper, ByteReader& in) {
  const auto owned = owned_.find(in.get<std::uint64_t>());
  std::optional<Task> task;
  if (owned != owned_.end() && !halting_) {
    // Tasks shrink as the blocks run out, so that all finish together (guided self-scheduling).
    auto& [state, granted_s, lent, leaving] = owned->second;
    const std::uint64_t share = state.unclaimed_blocks() / (kTasksPerShare * (lent.size() + 1)) + 1;
    // Helpers leave one by one, as fast as their tallies can be merged, while the others do the last blocks.
    const auto staying = static_cast<double>(lent.size() - leaving.size());
    if (runner_.seconds_for(state.unclaimed_blocks()) >= kMergeS * staying * staying / 2) {
      task = state.claim(std::min(in.get<std::uint64_t>(), share));
    }
    if (task) {
      lent[helper].push_back(*task);
    } else if (lent.contains(helper)) {
      leaving.insert(helper);
    }
  }
  channel_.send(helper, Tag::loan, written(task.value_or(Task{})));
}

void Worker::take_tally(int helper, ByteReader& in) {
  const auto run = in.get<std::uint64_t>();
  Owned& owned = owned_.at(run);
  std::deque<Task>& lent = owned.lent.at(helper);
  for (auto done = in.get<std::uint64_t>(); done > 0;) {
    Task& oldest = lent.at(0);
    const std::uint64_t blocks = std::min(done, oldest.blocks);
    done -= blocks;
    oldest.first_block += blocks;
    oldest.blocks -= blocks;
    if (oldest.blocks == 0) lent.pop_front();
  }
  if (lent.empty()) {
    owned.lent.erase(helper);
    owned.leaving.erase(helper);
  }
  owned.state.tally().merge(in);
  settle(run);
}

void Worker::settle(std::uint64_t run) {
  RunState& state = owned_.at(run).state;
  const std::uint64_t unclaimed = state.unclaimed_blocks();
  if (!state.settle()) {
    has_new_blocks_ |= state.unclaimed_blocks() > unclaimed;
    return;
  }
  ByteWriter out = written(run);
  write_result(out, state.result());
  channel_.send(0, Tag::result, std::move(out));
  owned_.erase(run);
}

bool Worker::advance_own() {
  if (halting_ && has_worked_) return false;
  for (auto& [run, owned] : owned_) {
    const std::optional<Task> task = owned.state.claim(runner_.blocks_in(timing_.chunk_s(), run));
    if (!task) continue;
    runner_.advance(*task, owned.state.tally());
    has_worked_ = true;
    settle(task->scenario);
    return true;
  }
  return false;
}

void Worker::send_states(double least_age_s) {
  for (const auto& [run, owned] : owned_) {
    if (now_s() - owned.granted_s < least_age_s) continue;
    std::vector<Task> lent;
    for (const auto& [helper, tasks] : owned.lent) lent.insert(lent.end(), tasks.begin(), tasks.end());
    ByteWriter out = written(run);
    owned.state.save(out, lent);
    channel_.send(0, Tag::state, std::move(out));
  }
}

void Worker::report() {
  std::vector<Status> statuses;
  for (const auto& [run, owned] : owned_) {
    statuses.push_back({run, owned.state.share_done(), runner_.seconds_for(owned.state.unclaimed_blocks())});
  }
  ByteWriter out;
  out.put_all<Status>(statuses);
  channel_.send(0, Tag::status, std::move(out));
  reported_s_ = now_s();
  has_new_blocks_ = false;
}

std::uint64_t Worker::unclaimed_blocks() const {
  std::uint64_t blocks = 0;
  for (const auto& [run, owned] : owned_) blocks += owned.state.unclaimed_blocks();
  return blocks;
}

bool Worker::advance() {
  if (halted_) return false;
  // What is borrowed comes first, as its owner may be waiting for it.
  const bool busy = (helper_ && helper_->advance(runner_, !halting_ && unclaimed_blocks() == 0)) || advance_own();
  if (helper_ && helper_->over()) helper_.reset();
  if (!owned_.empty() && (has_new_blocks_ || now_s() - reported_s_ > timing_.slice_s())) report();

  if (halting_) {
    const bool nothing_lent = std::ranges::all_of(owned_, [](const auto& each) { return each.second.lent.empty(); });
    if (!nothing_lent || (helper_ && helper_->started())) return busy;
    report();
    send_states(0);
    channel_.send(0, Tag::halted);
    halted_ = true;
  } else if (!ready_ && !helper_ && runner_.seconds_for(unclaimed_blocks()) < timing_.slice_s()) {
    // It asks a little early, so as never to wait for the answer, but does not hoard short runs.
    const auto has_work = [](const auto& each) { return each.second.state.unclaimed_blocks() > 0; };
    if (std::ranges::count_if(owned_, has_work) > 1) return busy;
    channel_.send(0, Tag::ready);
    ready_ = true;
  }
  return busy;
}

}  // namespace spate::parallel
