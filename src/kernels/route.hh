// The kernels that turn drawn values into floods, and what they work on.
#pragma once

#include <array>
#include <bitset>
#include <boost/align/aligned_allocator.hpp>
#include <cstdint>
#include <vector>

#include "kernels/tables.hh"
#include "kernels/translation.hh"
#include "spate/kernels/simulator.hh"

namespace spate {

/// A scenario as the kernels read it. It does not change while events run.
struct Parameters {
  Scenario scenario;
  DepthTables depth;
  AdjustmentTables adjustments;
  PatternTables pattern;
  Translation translation;
  std::vector<double> zone_areas;
  std::bitset<kQuantityCount> fixed;  ///< the columns that hold one value throughout
  RecordedStorms recorded;            ///< of a continuous catchment
};

/// The columns from which an event's time steps are planned. Each part of the model fills its own in `prepare`.
enum class Plan : std::size_t {
  response_h,    ///< routing: the shortest time over which it responds
  detail_h,      ///< routing: rain may be rearranged within this time without moving the peak by 0.1%
  fineness,      ///< loss: at most 1, and less where a small error in the rain is a large one in the excess
  log2_opening,  ///< loss: the most that the first step of a smooth pattern may last, as log2 of its share of the storm
  steps,         ///< pattern: how many it will take
  first_odds,    ///< beta pattern: x/(1 − x) at its first node
  odds_step,     ///< beta pattern: the step in log odds
  library_index,
  mean_factor,  ///< zones: the gauge factor of the whole catchment
  wettest_mm,   ///< the depth in the zone with most rain
  count
};

/// Starts on a cache line, because a vector that straddles two is slow to load and store.
using PackBuffer = std::vector<float, boost::alignment::aligned_allocator<float, 64>>;

/// Where a Hyetograph keeps its steps.
struct StepStore {
  PackBuffer values;
  std::size_t size = 0;
  bool level = false;
  std::array<float, 64> start_h{};
};

/// The block's columns and the plan's with their rows in the order of routing. Each is copied when it is first read,
/// which is quicker than gathering it pack by pack. So a kernel cannot read what an earlier pack has written.
class SortedColumns {
 public:
  static constexpr std::size_t kRows = kBlockEvents + 64;  // the last pack is filled up
  static constexpr std::size_t kColumns = kQuantityCount + static_cast<std::size_t>(Plan::count);

  /// Takes the first `rows` of `order`, and forgets what was copied.
  void reorder(std::size_t rows) {
    rows_ = rows;
    copied_.reset();
  }

  const float* column(std::size_t number, const float* unsorted) {
    if (!copied_[number]) copy(number, unsorted);
    return &values_[number * kStride];
  }

  std::array<std::uint32_t, kRows> order{};

 private:
  static constexpr std::size_t kStride = kRows + 16;

  void copy(std::size_t number, const float* unsorted);

  std::size_t rows_ = 0;
  std::bitset<kColumns> copied_;
  std::vector<float> values_ = std::vector<float>(kColumns * kStride);
};

/// Working space, which grows to the largest event met and is then reused.
struct Scratch {
  std::array<std::array<float, kBlockEvents + 16>, static_cast<std::size_t>(Plan::count)> plan{};
  SortedColumns sorted;
  StepStore pattern, rain;
  std::array<StepStore, kMostZones> excess;
  PackBuffer cells;  ///< for any part, within one call
  struct {
    StepStore pieces;                      ///< the excess, cut short enough for the peak to be found
    PackBuffer first_flows, second_flows;  ///< of each cascade's two reservoirs, after each piece
  } wackermann;
  struct {
    PackBuffer entries;      ///< the Spreader's
    PackBuffer flow, bound;  ///< on the coarse cells: the flow, and how high it might be where it is rough
    PackBuffer fine_flow;    ///< around one rough cell
  } translation;
};

/// Fills the derived columns, the excess and the peak of the first `events` rows.
void route_block(std::uint64_t targets, const Parameters& parameters, std::size_t events, Block& block,
                 Scratch& scratch);

/// The times at which a hydrograph is wanted.
struct Times {
  double step_h, until_h;
};

/// The hydrograph of one row of a routed block.
Hydrograph trace_event(std::uint64_t targets, const Parameters& parameters, std::size_t row, Times times, Block& block,
                       Scratch& scratch);

}  // namespace spate
