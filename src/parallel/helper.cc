#include "parallel/helper.hh"

namespace spate::parallel {
namespace {

/// The task in hand and the next, so that the helper never waits for a loan.
constexpr std::size_t kMostTasks = 2;

}  // namespace

Helper::Helper(Channel& channel, const Timing& timing, const Study& study, std::uint64_t run, int owner)
    : channel_(channel),
      timing_(timing),
      run_(run),
      owner_(owner),
      outputs_(outputs_of(study, run)),
      tally_(study.scenario(run), outputs_),
      hold_s_(channel.rank_share() * timing.hold_s()) {}

void Helper::take(const Task& loan) {
  asking_ = false;
  if (loan.blocks == 0) {
    leaving_ = true;
  } else {
    tasks_.push_back(loan);
  }
}

void Helper::send_tally() {
  ByteWriter out = written(run_, blocks_done_);
  tally_.write(out);
  channel_.send(owner_, Tag::tally, std::move(out));
  tally_ = Tally(tally_.scenario(), outputs_);
  blocks_done_ = 0;
  hold_s_ = timing_.hold_s();
}

bool Helper::advance(TimedRunner& runner, bool free) {
  if (started_ && !free) leaving_ = true;
  if (free && !leaving_ && !asking_ && tasks_.size() < kMostTasks) {
    runner.load(run_, tally_.scenario());  // first, so that the owner never waits for this
    channel_.send(owner_, Tag::borrow, written(run_, runner.blocks_in(timing_.slice_s(), run_)));
    started_ = asking_ = true;
  }
  const bool busy = !tasks_.empty();
  if (busy) {
    if (blocks_done_ == 0) first_done_s_ = now_s();
    Task& rest = tasks_.front();
    const Task chunk{run_, rest.first_block, std::min(rest.blocks, runner.blocks_in(timing_.chunk_s(), run_))};
    runner.advance(chunk, tally_);
    blocks_done_ += chunk.blocks;
    rest.first_block += chunk.blocks;
    rest.blocks -= chunk.blocks;
    if (rest.blocks == 0) tasks_.pop_front();
  }
  if (blocks_done_ > 0 && (over() || now_s() - first_done_s_ > hold_s_)) send_tally();
  return busy;
}

}  // namespace spate::parallel
