// Everything that is kept of a scenario's events. Tallies of different blocks merge exactly, in any order.
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "spate/ensemble/frequency_curve.hh"
#include "spate/ensemble/output.hh"
#include "spate/ensemble/result.hh"
#include "spate/kernels/simulator.hh"

namespace spate {

/// The number of blocks that hold a scenario's events.
std::uint64_t block_count(const Simulation& simulation);

class Tally {
 public:
  /// An empty tally of the declared outputs.
  explicit Tally(Scenario scenario) : Tally(std::move(scenario), declared_outputs()) {}

  /// An empty tally of `outputs`, of which the first is the peak at the outlet.
  Tally(Scenario scenario, std::span<const Output> outputs);

  /// Simulates one block on a simulator that holds this tally's scenario, and adds it.
  void simulate(Simulator& simulator, std::uint64_t block_number);

  /// Adds the verdicts on some records of [acceptance].
  void add_records(const AcceptanceCounts& counts) { add(acceptance_, counts); }

  /// Appends the tally to `out`. Checkpoints hold these bytes and their hash, so the layout is fixed.
  void write(ByteWriter& out) const;

  /// Adds a written tally of other blocks of the same scenario, with the same outputs.
  void merge(ByteReader& in);

  [[nodiscard]] const Scenario& scenario() const { return scenario_; }
  [[nodiscard]] std::uint64_t events() const { return events_; }
  [[nodiscard]] std::uint64_t records() const { return acceptance_.records; }

  /// The labels of its outputs, in the order in which `write` has them.
  [[nodiscard]] std::vector<std::string> labels() const;

  /// False after merging a tally whose kept events have other quantities, as one from another version may.
  [[nodiscard]] bool kept_events_match() const;

  /// `widest_interval_percent` of the result so far, which is quicker than finding all of that result.
  [[nodiscard]] double widest_interval_percent() const;

  /// What the events so far give. A conditional series has no curve of probabilities, and so gets none of the `fits`.
  [[nodiscard]] ScenarioResult result(std::span<const FitChoice> fits = {}) const;

  /// The little that the uncertainty band needs of it, which is far quicker to find.
  [[nodiscard]] ScenarioResult realisation_result() const;

 private:
  using ReplicateSums = std::array<WideSum, kReplicates>;

  /// What is kept of one output, in the unit of its column and counted from its origin.
  struct OutputTally {
    Output output;
    double origin = 0;
    Histogram histogram;              ///< unless the series is conditional
    std::vector<ReplicateSums> sums;  ///< if it is: by AEP, in fixed point
  };

  [[nodiscard]] bool conditional() const { return scenario_.simulation.series == Series::conditional; }
  [[nodiscard]] std::uint64_t kept_in_block(std::uint64_t block_number) const;
  void require_finite(const Block& block, std::uint64_t first_event, std::size_t count) const;
  void add_to_sums(const Block& block, std::size_t count, std::size_t rain);
  void keep(const Block& block, std::uint64_t block_number, std::size_t rain);
  [[nodiscard]] Estimates in_output_unit(const OutputTally& each, const std::vector<Estimate>& tallied) const;
  [[nodiscard]] Estimates means(const OutputTally& each) const;
  void read_curves(std::span<const FitChoice> fits, ScenarioResult& result) const;
  void read_means(ScenarioResult& result) const;
  [[nodiscard]] Samples samples() const;

  Scenario scenario_;
  std::vector<Quantity> reported_;
  std::uint64_t events_ = 0;
  std::vector<OutputTally> outputs_;
  std::vector<WideSum> peak_squares_;  ///< by AEP of a conditional series
  AcceptanceCounts acceptance_;
  std::map<std::uint64_t, std::vector<float>> kept_;  ///< by block: [sample][reported quantity]
};

}  // namespace spate
