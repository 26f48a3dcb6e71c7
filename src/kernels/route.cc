// Takes a block from drawn values to floods: prepare every event, sort them by cost, then step through pack by pack.
//
// A method is a set of overloads on its value type. Every part has `prepare`. A pattern has `lay_out`, a loss `apply`
// and `apply_in_pulses`, and a routing `peak_flow` and `flow_over_time`. They meet only through the block's columns
// and a Hyetograph.
//
// A constant marked "tuned" trades speed for accuracy, and has no derivation. What bounds it is the 0.5% rule of
// docs/numerics.md, which tests/kernels/reference.cc checks.
#include "kernels/route.hh"

#include <numeric>

#include "kernels/dispatch.hh"
#include "spate/core/units.hh"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/route.cc"
#include <hwy/foreach_target.h>

#include "kernels/depth-inl.hh"
#include "kernels/excess-inl.hh"
#include "kernels/scs-inl.hh"
#include "kernels/stores-inl.hh"
#include "kernels/trace-inl.hh"

HWY_BEFORE_NAMESPACE();
namespace spate::HWY_NAMESPACE {
namespace {

/// The order matters: a pattern plans its steps from what the loss and the routing have put in the plan.
void prepare_events(const Parameters& parameters, std::size_t events, Block& block, Scratch& scratch) {
  const auto each_pack = [&](const auto& method) HWY_ATTR {
    for (std::size_t at = 0; at < events; at += kLanes) prepare(method, parameters, Rows(block, scratch, at));
  };
  std::visit(each_pack, parameters.scenario.storm.depth);
  scratch.plan[static_cast<std::size_t>(Plan::log2_opening)].fill(0);  // unless the loss asks for less
  std::visit(each_pack, parameters.scenario.loss);
  std::visit(each_pack, parameters.scenario.routing);
  std::visit(each_pack, parameters.scenario.storm.pattern);
}

/// Lists the events that outlast their initial loss, with those that need alike steps together so that lanes seldom
/// wait for each other. Returns how many there are.
std::size_t sort_by_cost(std::size_t events, Block& block, Scratch& scratch) {
  constexpr std::uint32_t kStepClasses = 16;
  constexpr std::uint32_t kLengthClasses = 64;
  constexpr std::uint32_t kDry = kStepClasses * kLengthClasses;
  // The classes are even in log2 of the duration over the response time, and in log2 of the steps from about 7 up.
  // They change the speed alone.
  constexpr float kLengthClassesPerDoubling = 6;
  constexpr float kStepClassesPerDoubling = 5;
  constexpr float kSkippedStepClasses = 14;
  std::array<std::uint32_t, kBlockEvents> classes;
  for (std::size_t at = 0; at < events; at += kLanes) {
    const Rows rows(block, scratch, at);
    const Real length =
        clamp(floor(rough_log2(rows[Quantity::duration_h] / rows[Plan::response_h]) * kLengthClassesPerDoubling), 0.0F,
              kLengthClasses - 1);
    const Real steps = clamp(floor(fma(rough_log2(rows[Plan::steps]), kStepClassesPerDoubling, -kSkippedStepClasses)),
                             0.0F, kStepClasses - 1);
    const Mask wet = rows[Plan::wettest_mm] > rows[Quantity::initial_loss_mm];
    to_word(select(wet, fma(steps, kLengthClasses, length), kDry)).store(&classes[at]);
  }
  std::array<std::uint32_t, kDry + 2> starts{};
  for (std::size_t row = 0; row < events; ++row) ++starts[std::min(classes[row], kDry) + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  const std::size_t wet = starts[kDry];
  for (std::uint32_t row = 0; row < events; ++row) scratch.sorted.order[starts[std::min(classes[row], kDry)]++] = row;
  if (wet > 0) std::fill_n(&scratch.sorted.order[wet], kLanes, scratch.sorted.order[wet - 1]);
  scratch.sorted.reorder((wet + kLanes - 1) / kLanes * kLanes);
  return wet;
}

void scatter(const Real& values, const std::uint32_t* rows, Block::Column column) {
  std::array<float, kLanes> lanes;
  values.store(lanes.data());
  for (std::size_t lane = 0; lane < kLanes; ++lane) column[rows[lane]] = lanes[lane];
}

}  // namespace

void route_all(const Parameters& parameters, std::size_t count, Block& block, Scratch& scratch) {
  prepare_events(parameters, count, block, scratch);
  const std::size_t wet = sort_by_cost(count, block, scratch);
  std::ranges::fill(block[Quantity::excess_mm], 0.0F);
  std::ranges::fill(block[Quantity::peak], 0.0F);
  for (std::size_t at = 0; at < wet; at += kLanes) {
    const std::uint32_t* rows = &scratch.sorted.order[at];
    const Events events(parameters, block, scratch, at);
    scatter(find_excess(events, scratch, [](auto&&...) {}), rows, block[Quantity::excess_mm]);
    std::visit([&](const auto& routing)
                   HWY_ATTR { scatter(peak_flow(routing, events, scratch), rows, block[Quantity::peak]); },
               parameters.scenario.routing);
  }
  const auto unit = static_cast<float>(m3s_per_mm_h(parameters.scenario.catchment.area_km2));
  for (std::size_t at = 0; at < count; at += kLanes) {
    const Rows rows(block, scratch, at);
    rows.set(Quantity::peak,
             fma(rows[Quantity::peak] * unit, rows[Quantity::peak_fraction] + 1.0F, rows[Quantity::baseflow_m3s]));
  }
}

}  // namespace spate::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace spate {

HWY_EXPORT(route_all);
HWY_EXPORT(trace_one);

void SortedColumns::copy(std::size_t number, const float* unsorted) {
  float* sorted = &values_[number * kStride];
  _Pragma("GCC unroll 8") for (std::size_t i = 0; i < rows_; ++i) sorted[i] = unsorted[order[i]];
  copied_.set(number);
}

void route_block(std::uint64_t targets, const Parameters& parameters, std::size_t events, Block& block,
                 Scratch& scratch) {
  HWY_DISPATCH_TABLE(route_all)[dispatch_index(targets)](parameters, events, block, scratch);
}

Hydrograph trace_event(std::uint64_t targets, const Parameters& parameters, std::size_t row, Times times, Block& block,
                       Scratch& scratch) {
  return HWY_DISPATCH_TABLE(trace_one)[dispatch_index(targets)](parameters, row, times, block, scratch);
}

}  // namespace spate
#endif
