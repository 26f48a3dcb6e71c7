#include "spate/ensemble/run_state.hh"

#include <algorithm>
#include <bit>
#include <cmath>

#include "ensemble/work_format.hh"
#include "spate/core/expect.hh"
#include "spate/ensemble/design.hh"

namespace spate {
namespace {

/// A record takes many times as long as a block of events.
constexpr std::uint64_t kMostRecordsInTask = 8;

/// Fitting one distribution to a year's storm and peak, and testing it, takes about as long as this many events.
constexpr double kEventsPerFittedYear = 10;

/// Stages end at 2ᵏ or 3·2ᵏ blocks, where Sobol points are most even. An interval narrows more slowly than 1/events,
/// so growing by no more than its excess seldom passes the first end that would have done.
std::uint64_t next_stage(std::uint64_t blocks, double excess) {
  constexpr double kMostGrowth = 4;  // an early interval is too rough to leap further on
  const auto least =
      std::max(blocks + 1, static_cast<std::uint64_t>(static_cast<double>(blocks) * std::min(excess, kMostGrowth)));
  const std::uint64_t power = std::bit_ceil(least);
  return power / 4 * 3 >= least ? power / 4 * 3 : power;
}

std::vector<std::string> get_output_labels(ByteReader& saved) {
  if (get_work_format(saved) == 1) return {"peak", "volume"};
  std::vector<std::string> labels;
  for (auto left = saved.get<std::uint64_t>(); left > 0; --left) labels.push_back(saved.get_text());
  return labels;
}

bool is_realisation(const Study& study, std::uint64_t run) {
  return run < run_count(study) && design_of(study, run).kind == Design::Kind::uncertainty;
}

}  // namespace

double predicted_storms(const Simulation& simulation, double storms, double widest_percent) {
  // An interval narrows as 1/√events with random sampling, and faster with Sobol points.
  constexpr double kRandomExponent = 2;
  constexpr double kSobolExponent = 1.6;
  constexpr double kToEndOfStage = 1.2;  // a run goes on to there, which is on average a fifth further
  const auto limit = static_cast<double>(simulation.events);
  if (!simulation.tolerance_percent) return limit;
  const double growth = std::pow(std::max(widest_percent / *simulation.tolerance_percent, 1.0),
                                 simulation.sampling == Sampling::random ? kRandomExponent : kSobolExponent);
  return std::min(limit, std::max(kToEndOfStage * growth * storms, double{kFirstStageBlocks * kBlockEvents}));
}

std::uint64_t records_of(const Study& study, std::uint64_t run) {
  return run < run_count(study) && design_of(study, run).has_records ? study.acceptance.records : 0;
}

std::span<const Output> outputs_of(const Study& study, std::uint64_t run) {
  return is_realisation(study, run) ? declared_outputs().first(1) : declared_outputs();
}

RunState::RunState(const Study& study, std::uint64_t run)
    : RunState(study, run, study.scenario(run), records_of(study, run)) {}

RunState::RunState(const Study& study, std::uint64_t run, Scenario scenario, std::uint64_t records)
    : study_(&study),
      run_(run),
      records_(records),
      tally_(std::move(scenario), outputs_of(study, run)),
      predicted_events_(static_cast<double>(tally_.scenario().simulation.events)) {
  const Simulation& simulation = tally_.scenario().simulation;
  if (records_ > 0) unclaimed_.push_back({run_, block_count(simulation), records_});
  open_stage(simulation.tolerance_percent ? kFirstStageBlocks : block_count(simulation));
}

RunState::RunState(const Study& study, std::uint64_t run, ByteReader& saved) : RunState(study, run) {
  if (get_output_labels(saved) != tally_.labels()) return;
  stage_blocks_ = saved.get<std::uint64_t>();
  predicted_events_ = saved.get<double>();
  const std::vector<Task> tasks = saved.get_all<Task>();
  unclaimed_.assign(tasks.begin(), tasks.end());
  tally_.merge(saved);
  if (!tally_.kept_events_match()) *this = RunState(study, run);
}

void RunState::save(ByteWriter& out, std::span<const Task> in_flight) const {
  std::vector<Task> tasks(in_flight.begin(), in_flight.end());
  tasks.insert(tasks.end(), unclaimed_.begin(), unclaimed_.end());
  const std::vector<std::string> labels = tally_.labels();
  put_work_format(out);
  out.put<std::uint64_t>(labels.size());
  for (const std::string& label : labels) out.put_text(label);
  out.put(stage_blocks_);
  out.put(predicted_events_);
  out.put_all<Task>(tasks);
  tally_.write(out);
}

void RunState::open_stage(std::uint64_t blocks) {
  blocks = std::min(blocks, block_count(tally_.scenario().simulation));
  unclaimed_.push_front({run_, stage_blocks_, blocks - stage_blocks_});
  stage_blocks_ = blocks;
}

std::optional<Task> RunState::claim(std::uint64_t most_blocks) {
  SPATE_EXPECT(most_blocks > 0);
  if (unclaimed_.empty()) return std::nullopt;
  Task& rest = unclaimed_.front();
  if (rest.first_block >= block_count(tally_.scenario().simulation)) {
    most_blocks = std::min(most_blocks, kMostRecordsInTask);
  }
  const Task task{run_, rest.first_block, std::min(most_blocks, rest.blocks)};
  rest.first_block += task.blocks;
  rest.blocks -= task.blocks;
  if (rest.blocks == 0) unclaimed_.pop_front();
  return task;
}

std::uint64_t RunState::unclaimed_blocks() const {
  std::uint64_t blocks = 0;
  for (const Task& task : unclaimed_) blocks += task.blocks;
  return blocks;
}

bool RunState::settle() {
  const Simulation& simulation = tally_.scenario().simulation;
  const auto events = static_cast<double>(tally_.events());
  if (tally_.events() == simulation.events) converged_ = true;
  if (!converged_ && tally_.events() == stage_blocks_ * kBlockEvents) {
    const double widest_percent = tally_.widest_interval_percent();
    const double excess = widest_percent / simulation.tolerance_percent.value();
    converged_ = excess <= 1;
    if (!converged_) open_stage(next_stage(stage_blocks_, excess));
    const auto stage_end = static_cast<double>(std::min(stage_blocks_ * kBlockEvents, simulation.events));
    predicted_events_ = converged_ ? events : std::max(stage_end, predicted_storms(simulation, events, widest_percent));
  }
  return converged_ && tally_.records() == records_;
}

ScenarioResult RunState::result() const {
  if (is_realisation(*study_, run_)) return tally_.realisation_result();
  return design_of(*study_, run_).has_fits ? tally_.result(study_->fits) : tally_.result();
}

double RunState::share_done() const {
  const Acceptance& acceptance = study_->acceptance;
  const double events_per_record =
      kEventsPerFittedYear *
      static_cast<double>(acceptance.record_years * acceptance.families.size() * acceptance.estimators.size());
  return (static_cast<double>(tally_.events()) + events_per_record * static_cast<double>(tally_.records())) /
         (predicted_events_ + events_per_record * static_cast<double>(records_));
}

}  // namespace spate
