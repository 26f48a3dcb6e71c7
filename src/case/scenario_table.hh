// The scenario of every run of a study, as typed values.
#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <span>
#include <stdexcept>
#include <tuple>
#include <utility>
#include <vector>

#include "spate/model/scenario.hh"

namespace spate::case_file {

/// Runs mostly differ in a part or two, such as the loss or the storm's duration. So each part is stored once for all
/// the runs that share it, and a million runs take a few bytes each.
class ScenarioTable {
  /// The parts that are large, or often varied. A member that is not listed is still kept, with the rest.
  static auto parts(Scenario& s) {
    return std::tie(s.simulation, s.catchment, s.storm.duration_h, s.storm.depth, s.storm.depth_factor, s.storm.pattern,
                    s.storm.warming_c, s.storm.percent_per_degree, s.storm.areal_reduction, s.loss, s.routing,
                    s.baseflow, s.continuous);
  }

 public:
  /// Adds the next run. It shares whatever parts it can with the earlier runs `alike`.
  void add(Scenario scenario, std::span<const std::size_t> alike) {
    std::apply(
        [&](auto&... columns) {
          std::apply([&](auto&... values) { (columns.add(std::exchange(values, {}), runs_, alike), ...); },
                     parts(scenario));
        },
        columns_);
    rest_.add(std::move(scenario), runs_++, alike);
  }

  [[nodiscard]] Scenario at(std::size_t run) const {
    if (run >= runs_) throw std::out_of_range("the study has no such run");
    Scenario scenario = rest_.at(run);
    parts(scenario) = std::apply([&](const auto&... columns) { return std::tie(columns.at(run)...); }, columns_);
    return scenario;
  }

  [[nodiscard]] std::size_t size() const { return runs_; }

 private:
  template <class Part>
  class Column {
   public:
    void add(Part value, std::size_t run, std::span<const std::size_t> alike) {
      const auto twin = std::ranges::find_if(alike, [&](std::size_t other) { return at(other) == value; });
      const auto index = static_cast<std::uint32_t>(twin == alike.end() ? values_.size() : index_of(*twin));
      if (twin == alike.end()) values_.push_back(std::move(value));
      if (index == 0) return;
      index_by_run_.resize(run + 1);
      index_by_run_[run] = index;
    }

    [[nodiscard]] const Part& at(std::size_t run) const { return values_[index_of(run)]; }

   private:
    [[nodiscard]] std::size_t index_of(std::size_t run) const {
      return run < index_by_run_.size() ? index_by_run_[run] : 0;
    }

    std::deque<Part> values_;
    std::vector<std::uint32_t> index_by_run_;  ///< the runs past its end have the first value
  };

  std::tuple<Column<Simulation>, Column<Catchment>, Column<Distribution>, Column<Depth>, Column<Distribution>,
             Column<Pattern>, Column<Distribution>, Column<std::optional<Distribution>>, Column<ArealReduction>,
             Column<Loss>, Column<Routing>, Column<Baseflow>, Column<std::optional<ContinuousCatchment>>>
      columns_;
  Column<Scenario> rest_;
  std::size_t runs_ = 0;
};

}  // namespace spate::case_file
