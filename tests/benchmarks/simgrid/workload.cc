#include "workload.hh"

#include <algorithm>
#include <cstring>
#include <ctime>
#include <stdexcept>
#include <string>

#include "parallel/block_runner.hh"
#include "spate/kernels/targets.hh"

namespace spate {
namespace {

/// A tally of this many has nearly all the bins that it will ever have.
constexpr std::uint64_t kTimedBlocks = 4096;
constexpr int kTimedRepeats = 10;

template <class Work>
double mean_cpu_s(int repeats, const Work& work) {
  const double start_s = cpu_s();
  for (int repeat = 0; repeat < repeats; ++repeat) work(repeat);
  return (cpu_s() - start_s) / repeats;
}

Bytes bytes_of(const Tally& tally) {
  ByteWriter out;
  tally.write(out);
  return out.take();
}

/// A written tally starts with its count of events.
void merge_as(std::uint64_t events, Bytes& bytes, Tally& tally) {
  const std::uint64_t expected = tally.events() + events;
  std::memcpy(bytes.data(), &events, sizeof events);
  ByteReader in(bytes);
  tally.merge(in);
  if (tally.events() != expected) throw std::logic_error("a written tally no longer starts with its count of events");
}

std::uint64_t hashed(std::uint64_t block) { return std::hash<std::string>()(std::to_string(block)); }

}  // namespace

double cpu_s() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

Workload::Workload(const Study& study) : blocks_(block_count(study.scenario(0).simulation)), seams_(run_count(study)) {
  Scenario scenario = study.scenario(0);
  const Scenario last = study.scenario(seams_.size() - 1);
  const std::uint64_t kept_blocks = kept_events(scenario.simulation) / kBlockEvents + 1;
  const std::uint64_t timed_blocks = std::min(blocks_, kTimedBlocks);
  scenario.simulation.events = std::max(scenario.simulation.events, (kept_blocks + timed_blocks) * kBlockEvents);

  parallel::BlockRunner runner(supported_targets(), study);
  first_load_s_ = mean_cpu_s(1, [&](int) { runner.load(0, scenario); });
  next_load_s_ = mean_cpu_s(kTimedRepeats, [&](int i) { runner.load(i + 1, i % 2 == 0 ? last : scenario); });

  Tally kept(scenario);
  Tally full(scenario);
  empty_ = bytes_of(kept);
  runner.advance({0, 0, kept_blocks}, kept);
  const auto simulate = [&](int) {
    full = Tally(scenario);
    runner.advance({0, kept_blocks, timed_blocks}, full);
  };
  block_s_ = mean_cpu_s(static_cast<int>(kTimedBlocks / timed_blocks), simulate) / static_cast<double>(timed_blocks);
  fit_s_ = mean_cpu_s(kTimedRepeats, [&](int) { static_cast<void>(full.result(study.fits)); });
  kept_ = bytes_of(kept);
  full_ = bytes_of(full);
}

double Workload::alone_s() const {
  double seconds = 0;
  for (std::uint64_t run = 0; run < seams_.size(); ++run) {
    seconds += load_s(run == 0) + static_cast<double>(blocks_) * block_s(run) + fit_s_;
  }
  return seconds;
}

void Workload::pretend(const Task& task, Tally& tally) {
  const std::uint64_t end_block = task.first_block + task.blocks;
  const std::uint64_t end_event = std::min(end_block * kBlockEvents, tally.scenario().simulation.events);
  merge_as(end_event - task.first_block * kBlockEvents, tally.events() == 0 ? full_ : empty_, tally);
  if (task.first_block == 0) merge_as(0, kept_, tally);
  seams_.at(task.scenario) += hashed(end_block) - hashed(task.first_block);
}

bool Workload::covered(std::uint64_t run) const { return seams_.at(run) == hashed(blocks_) - hashed(0); }

}  // namespace spate
