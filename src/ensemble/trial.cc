#include "spate/ensemble/trial.hh"

#include <algorithm>
#include <array>
#include <cmath>
#include <ctime>
#include <numeric>
#include <optional>
#include <random>

#include "spate/ensemble/design.hh"
#include "spate/ensemble/record_tester.hh"
#include "spate/ensemble/result_bytes.hh"
#include "spate/ensemble/run_state.hh"

namespace spate {
namespace {

constexpr double kTrialS = 0.3;             // what a user of `check` will wait without noticing
constexpr double kEnoughToTimeS = 0.04;     // many ticks of the processor's clock
constexpr double kLongestBlockS = 0.05;     // so that a few runs of a slow case still fit in the trial
constexpr std::size_t kMostRunsTried = 32;  // which leaves each about 10 ms

/// Processor seconds since the last call.
class LapTimer {
 public:
  double lap() {
    const double before_s = last_s_;
    last_s_ = processor_s();
    return last_s_ - before_s;
  }

 private:
  double last_s_ = processor_s();
};

struct RunCost {
  double tables_s = 0;  ///< in the first run tried, also those that later runs share
  double fixed_s = 0;   ///< the rest of what does not grow with the events
  double event_s = 0;
  double likely_events = 0;
  double most_events = 0;
  double result_bytes = 0;
};

double routed_events(const Simulation& simulation, double storms) {
  return storms * static_cast<double>(rains_per_storm(simulation));
}

/// Up to kMostRunsTried points of a grid, as a Latin hypercube: every axis is covered evenly, and so it is by the
/// first few points. A small grid is taken whole.
std::vector<std::size_t> spread_over(const std::vector<std::size_t>& sizes) {
  const std::size_t count = std::accumulate(sizes.begin(), sizes.end(), std::size_t{1}, std::multiplies());
  std::vector<std::size_t> points(kMostRunsTried);
  std::mt19937 random(1);
  for (const std::size_t size : sizes) {
    // Each round of four visits the quarters of the axis, in an order of its own, at a new place within them.
    std::array<std::size_t, 4> quarters{0, 1, 2, 3};
    constexpr std::array<double, kMostRunsTried / 4> kPlaces{3.5, 4.5, 1.5, 6.5, 2.5, 5.5, 0.5, 7.5};
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (i % 4 == 0) std::ranges::shuffle(quarters, random);
      const double share = (static_cast<double>(quarters.at(i % 4)) + kPlaces.at(i / 4) / kPlaces.size()) / 4;
      points[i] = points[i] * size + static_cast<std::size_t>(share * static_cast<double>(size));
    }
  }
  if (count > kMostRunsTried) return points;
  for (std::size_t point = 0; point < count; ++point) points.push_back(point);
  std::set<std::size_t> seen;
  std::erase_if(points, [&](std::size_t point) { return !seen.insert(point).second; });
  return points;
}

/// Builds a Trial from the runs that it tries.
class TrialRunner {
 public:
  explicit TrialRunner(const Study& study) : study_(study) {}

  /// Adds the cost of a design whose runs route `events` at most, from trying some of them for `seconds`.
  void time_design(const Design& design, double events, double seconds) {
    const std::vector<std::size_t> points = spread_over(design.shape);
    const double end_s = processor_s() + seconds;
    std::vector<RunCost> costs;
    for (const std::size_t point : points) {
      const double left_s = end_s - processor_s();
      if (left_s <= 0 && !costs.empty()) break;
      // A realisation mostly finds the tables of the one before it.
      if (design.kind == Design::Kind::uncertainty && point > 0)
        simulator_.value().load(study_.scenario(design.first_run + point - 1));
      costs.push_back(time_run(design.first_run + point, left_s / static_cast<double>(points.size() - costs.size())));
    }
    if (trial_.runs_tried == costs.size() && costs.size() > 1) {
      const double shared_s = std::max(costs[0].tables_s - costs[1].tables_s, 0.0);
      trial_.start_s += shared_s;
      costs[0].tables_s -= shared_s;
    }

    // The events of all runs are known, so those tried need only give the time per event.
    const auto sum = [&](const auto& term) {
      return std::transform_reduce(costs.begin(), costs.end(), 0.0, std::plus(), term);
    };
    const auto runs = static_cast<double>(design.size());
    const double fixed_s = runs / static_cast<double>(costs.size()) *
                           sum([](const RunCost& cost) { return cost.tables_s + cost.fixed_s; });
    const double scale = events / sum([](const RunCost& cost) { return cost.most_events; });
    trial_.result_bytes += runs / static_cast<double>(run_count(study_) * costs.size()) *
                           sum([](const RunCost& cost) { return cost.result_bytes; });
    trial_.most.events += events;
    trial_.most.seconds += fixed_s + scale * sum([](const RunCost& cost) { return cost.most_events * cost.event_s; });
    trial_.likely.events += std::round(scale * sum([](const RunCost& cost) { return cost.likely_events; }));
    trial_.likely.seconds +=
        fixed_s + scale * sum([](const RunCost& cost) { return cost.likely_events * cost.event_s; });
  }

  /// A record is mostly fits and tests, which cost much the same in every scenario and grow with its length.
  void time_records() {
    constexpr std::uint64_t kMostYears = 25;  // a longer record would use up the trial's time
    Acceptance brief = study_.acceptance;
    brief.record_years = std::min(brief.record_years, kMostYears);
    const double scale = static_cast<double>(study_.acceptance.record_years) / static_cast<double>(brief.record_years);
    const double records = static_cast<double>(brief.records) * static_cast<double>(scenario_count(study_));
    const Scenario scenario = study_.scenario(0);
    RecordTester tester(brief, supported_targets());
    LapTimer timer;
    record_ = tester.test(scenario, 0, 0);
    const double first_s = scale * timer.lap();
    tester.test(scenario, 0, 0);
    const double record_s = scale * timer.lap();
    // The first also simulates null distributions for its shapes. Later ones bring new shapes, ever more seldom.
    trial_.start_s += std::max(first_s - record_s, 0.0) * (1 + std::log(records));
    trial_.likely.seconds += records * record_s;
    trial_.most.seconds += records * record_s;
  }

  Trial take() { return std::move(trial_); }

 private:
  RunCost time_run(std::size_t run, double seconds) {
    LapTimer timer;
    const Scenario scenario = study_.scenario(run);
    if (simulator_) {
      simulator_->load(scenario);
    } else {
      simulator_.emplace(scenario);
    }
    RunCost cost{.tables_s = timer.lap()};

    // The run's own state decides where it stops.
    Scenario brief = scenario;
    brief.simulation.keep_events = 0;
    brief.simulation.events = storms_within_reach(scenario.simulation);
    RunState state(study_, run, brief, 0);
    // An interval takes more events to judge than a speed does.
    const double share_s =
        scenario.simulation.tolerance_percent ? std::max(seconds, kEnoughToTimeS) : std::min(seconds, kEnoughToTimeS);
    const bool whole = time_events(state, share_s, cost);
    const Tally& tally = state.tally();
    const bool exact = whole && brief.simulation.events == scenario.simulation.events;
    const auto tried = static_cast<double>(tally.events());
    const double storms = exact ? tried : predicted_storms(scenario.simulation, tried, tally.widest_interval_percent());
    cost.likely_events = routed_events(scenario.simulation, storms);
    cost.most_events = routed_events(scenario.simulation, static_cast<double>(scenario.simulation.events));

    timer.lap();
    ScenarioResult result = state.result();
    cost.fixed_s += timer.lap();
    if (!whole) result.warnings = foreseen_warnings(scenario);  // the rest are of too few events
    if (records_of(study_, run) > 0) result.acceptance = record_;
    cost.result_bytes = measure_bytes(tally, std::move(result));
    return cost;
  }

  /// All of a run's storms, or part of one block if a whole one would take too long.
  std::uint64_t storms_within_reach(const Simulation& simulation) {
    constexpr std::uint64_t kFewStorms = 32;  // quick even in the slowest case
    Simulator& simulator = simulator_.value();
    simulator.draw(0);
    if (simulation.series == Series::conditional) simulator.fix_rain(simulation.aep.back());
    LapTimer timer;
    simulator.route(kFewStorms);
    const double storm_s = routed_events(simulation, timer.lap() / kFewStorms);
    if (storm_s * kBlockEvents <= kLongestBlockS) return simulation.events;
    const auto lots = static_cast<std::uint64_t>(kLongestBlockS / storm_s) / kFewStorms;
    return std::min(simulation.events, std::max<std::uint64_t>(lots, 1) * kFewStorms);
  }

  /// Returns whether the run came to its end.
  bool time_events(RunState& state, double seconds, RunCost& cost) {
    Tally& tally = state.tally();
    const Simulation& simulation = tally.scenario().simulation;
    const double end_s = processor_s() + seconds;
    LapTimer timer;
    double simulating_s = 0;
    bool whole = false;
    // The blocks double, as an interval is best judged where Sobol points are most even.
    for (std::uint64_t blocks = 0; !whole && (blocks == 0 || processor_s() + simulating_s < end_s);) {
      for (const std::uint64_t goal = std::max<std::uint64_t>(2 * blocks, 1); !whole && blocks < goal;) {
        const Task task = state.claim(goal - blocks).value();
        for (std::uint64_t i = 0; i < task.blocks; ++i) tally.simulate(*simulator_, task.first_block + i);
        blocks += task.blocks;
        const double task_s = timer.lap();
        simulating_s += task_s;
        whole = state.settle();
        cost.fixed_s += timer.lap();
      }
    }
    cost.event_s = simulating_s / routed_events(simulation, static_cast<double>(tally.events()));
    return whole;
  }

  /// Returns those of the result.
  double measure_bytes(const Tally& tally, ScenarioResult result) {
    ByteWriter out;
    tally.write(out);
    trial_.account_bytes = std::max(trial_.account_bytes, static_cast<double>(out.take().size()));
    ByteWriter sent;
    write_result(sent, result);
    if (++trial_.runs_tried == 1) trial_.specimen = std::move(result);
    return static_cast<double>(sent.take().size());
  }

  const Study& study_;
  std::optional<Simulator> simulator_;
  AcceptanceCounts record_;
  Trial trial_;
};

}  // namespace

double processor_s() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

void Census::add(const Scenario& scenario) {
  const Simulation& simulation = scenario.simulation;
  const std::uint64_t kept = spate::kept_events(simulation);
  events += routed_events(simulation, static_cast<double>(simulation.events));
  kept_events += static_cast<double>(kept);
  most_kept_events = std::max(most_kept_events, kept);
  for (const Quantity quantity : reported_quantities(scenario)) reported.insert(quantity);
}

Trial try_study(const Study& study, const Census& scenarios) {
  const std::vector<Design> all = designs(study);
  const bool has_records = study.acceptance.records > 0;
  const double seconds = kTrialS / static_cast<double>(std::max<std::size_t>(all.size(), has_records ? 2 : 1));
  TrialRunner runner(study);
  if (has_records) runner.time_records();
  runner.time_design(all.front(), scenarios.events, seconds);
  for (const Design& design : std::span(all).subspan(1)) {
    Census census;
    // The realisations are many, and all have the same number of events.
    const std::size_t alike = design.kind == Design::Kind::uncertainty ? design.size() : 1;
    for (std::size_t i = 0; i < design.size(); i += alike) census.add(study.scenario(design.first_run + i));
    runner.time_design(design, census.events * static_cast<double>(alike), seconds);
  }
  return runner.take();
}

}  // namespace spate
