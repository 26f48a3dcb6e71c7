#include "parallel/dispatcher.hh"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "parallel/sent_error.hh"
#include "spate/ensemble/result_bytes.hh"

namespace spate::parallel {
namespace {

/// A launcher leaves about a second between SIGTERM and SIGKILL, and some ranks may be gone already. So after this
/// long, what has come in is saved, and saved again if the rest follows.
double grace_s(int ranks) {
  constexpr double kShortestS = 0.3;  // leaves most of that second for the write
  constexpr double kPerRankS = 2e-3;  // for rank 0 to receive one tally
  return std::max(kShortestS, kPerRankS * ranks);
}

/// Whether one more helper would save more than it costs the owner to merge its tally.
bool worth_helping(const Status& status, int helpers) {
  return status.unclaimed_s >= kMergeS * (helpers + 1) * (helpers + 2);
}

}  // namespace

Dispatcher::Dispatcher(Channel& channel, int first_worker, int ranks, const Study& study, const RunObserver& observer,
                       RunControl& control)
    : channel_(channel),
      first_worker_(first_worker),
      ranks_(ranks),
      observer_(observer),
      control_(control),
      timing_(ranks, control.save_every_s),
      runs_(run_count(study)),
      finished_(std::ranges::count(control.finished, true)),
      helping_(ranks),
      next_save_s_(now_s() + timing_.between_saves_s()) {
  control_.finished.resize(runs_);
  std::erase_if(control_.unfinished, [&](const auto& saved) { return control_.finished.at(saved.first); });
  for (int rank = first_worker_; rank < ranks_; ++rank) assign(rank);
}

bool Dispatcher::grant(int rank) {
  while (next_run_ < runs_ && control_.finished[next_run_]) ++next_run_;
  if (next_run_ == runs_) return false;
  ByteWriter out = written(next_run_);
  const auto saved = control_.unfinished.find(next_run_);
  out.put_all(saved == control_.unfinished.end() ? std::span<const std::byte>() : std::span(*saved->second));
  channel_.send(rank, Tag::grant, std::move(out));
  open_[next_run_++] = {.owner = rank};
  return true;
}

bool Dispatcher::send_to_help(int rank) {
  Open* slowest = nullptr;
  double longest_s = 0;
  for (auto& [run, open] : open_) {
    const double left_s = open.status.unclaimed_s / (open.helpers + 1);
    if (open.owner == rank || left_s <= longest_s || !worth_helping(open.status, open.helpers)) continue;
    slowest = &open;
    longest_s = left_s;
  }
  if (slowest == nullptr) return false;
  ++slowest->helpers;
  helping_[rank] = slowest->status.run;
  channel_.send(rank, Tag::assist, written(slowest->status.run, slowest->owner));
  return true;
}

void Dispatcher::assign(int rank) {
  if (const auto helped = open_.find(helping_[rank].value_or(runs_)); helped != open_.end()) {
    --helped->second.helpers;
    helped->second.status.unclaimed_s = 0;  // until its owner says otherwise
  }
  helping_[rank].reset();
  if (!halting_ && !grant(rank) && !send_to_help(rank)) idle_.push_back(rank);
}

void Dispatcher::take_status(ByteReader& in) {
  int owner = 0;
  bool wants_help = false;
  for (const Status& status : in.get_all<Status>()) {
    Open& open = open_.at(status.run);
    open_shares_ += status.share_done - open.status.share_done;
    open.status = status;
    owner = open.owner;
    wants_help |= worth_helping(status, open.helpers);
  }
  for (std::size_t i = idle_.size(); wants_help && !halting_ && i-- > 0;) {
    if (idle_[i] == owner) continue;
    if (!send_to_help(idle_[i])) break;
    idle_.erase(idle_.begin() + static_cast<std::ptrdiff_t>(i));
  }
}

void Dispatcher::take_result(ByteReader& in) {
  const auto run = in.get<std::uint64_t>();
  open_shares_ -= open_.at(run).status.share_done;
  open_.erase(run);
  control_.unfinished.erase(run);
  ++finished_;
  observer_.finished(run, read_result(in));
}

void Dispatcher::read(const Message& message) {
  ByteReader in(message.bytes);
  switch (message.tag) {
    case Tag::ready:
      return assign(message.from);
    case Tag::status:
      return take_status(in);
    case Tag::result:
      return take_result(in);
    case Tag::state: {
      const auto run = in.get<std::uint64_t>();
      control_.unfinished[run] = std::make_shared<const Bytes>(message.bytes.begin() + sizeof run, message.bytes.end());
      return;
    }
    case Tag::saved:
      if (--awaited_saves_ == 0 && !halting_) save();
      return;
    case Tag::halted:
      if (--awaited_halts_ == 0) save();
      return;
    case Tag::stop:
      return halt();
    default:
      throw_sent_error(in, fmt::format("rank {}: ", message.from));
  }
}

void Dispatcher::ask_for_states(Tag tag) {
  for (int rank = first_worker_; rank < ranks_; ++rank) channel_.send(rank, tag);
  (tag == Tag::halt ? awaited_halts_ : awaited_saves_) += ranks_ - first_worker_;
  next_save_s_ = now_s() + timing_.between_saves_s();
  grace_ends_s_ = now_s() + grace_s(ranks_);
}

void Dispatcher::save() {
  grace_ends_s_ = kInfinity;
  if (control_.save && !finished()) control_.save(control_.unfinished);
}

void Dispatcher::halt() {
  if (!std::exchange(halting_, true)) ask_for_states(Tag::halt);
}

void Dispatcher::tick() {
  const double time_s = now_s();
  if (time_s >= grace_ends_s_) save();
  if (time_s >= next_save_s_ && grace_ends_s_ == kInfinity && !halting_) ask_for_states(Tag::save);
  most_done_ = std::max(most_done_, (static_cast<double>(finished_) + open_shares_) / static_cast<double>(runs_));
  if (observer_.progress) observer_.progress(most_done_);
}

}  // namespace spate::parallel
