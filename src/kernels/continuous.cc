// Steps soil models through a record of weather, one model to a lane.
#include "spate/kernels/continuous.hh"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "kernels/dispatch.hh"
#include "spate/core/expect.hh"
#include "spate/core/units.hh"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/continuous.cc"
#include <hwy/foreach_target.h>

#include "kernels/soil_model-inl.hh"

HWY_BEFORE_NAMESPACE();
namespace spate::HWY_NAMESPACE {
namespace {

using Models = std::span<const SoilModel>;

/// Puts each lane's flow back by the whole steps of its lag.
class Lag {
 public:
  Lag(Models models, double step_h)
      : steps_(across(models, [=](const SoilModel& model) { return std::floor(model.lag_h / step_h); })),
        ring_(std::bit_ceil(static_cast<std::size_t>(greatest(steps_)) + 1) * kLanes) {
    std::array<std::uint32_t, kLanes> lanes;
    std::iota(lanes.begin(), lanes.end(), 0);
    offsets_ = Word::load(lanes.data()) - to_word(steps_) * kLanes;
  }

  HWY_INLINE Real pass(const Real& flow) {
    const auto mask = static_cast<std::uint32_t>(ring_.size() - 1);
    now_ = static_cast<std::uint32_t>(now_ + kLanes) & mask;
    flow.store(&ring_[now_]);
    return gather(ring_.data(), (offsets_ + now_) & mask);
  }

 private:
  Real steps_;
  Word offsets_;
  std::vector<float> ring_;
  std::uint32_t now_ = 0;
};

/// Models that have warmed up, and stand before step `first`.
class Running {
 public:
  Running(const Weather& weather, Models models, std::size_t first)
      : weather_(weather),
        rain_factor_(across(models, &SoilModel::rain_factor)),
        evaporation_factor_(across(models, &SoilModel::evaporation_factor)),
        shift_(across(models, &SoilModel::temperature_shift_c)),
        snow_(models, step_h(weather)),
        stores_(models, step_h(weather)),
        lag_(models, step_h(weather)) {
    // One year leaves the deep stores of a chalk stream where they started. Whole years keep the seasons in step.
    constexpr std::size_t kWarmUpYears = 2;
    const std::size_t size = weather.rain_mm.size(), year = std::min(steps_in(weather, kMeanYearH), size);
    const std::size_t repeated = std::min(kWarmUpYears, size / year) * year;
    for (std::size_t back = kWarmUpYears * year; back > 0; --back)
      step(back <= first ? first - back : (first + kWarmUpYears * repeated - back) % repeated);
  }

  [[nodiscard]] HWY_INLINE Real demand(std::size_t at) const {
    return evaporation_factor_ * (std::isnan(weather_.rain_mm[at]) ? 0 : weather_.evaporation_mm[at]);
  }

  HWY_INLINE Fluxes step(std::size_t at) {
    Real water = rain_factor_ * (std::isnan(weather_.rain_mm[at]) ? 0 : weather_.rain_mm[at]);
    if (!weather_.temperature_c.empty()) water = snow_.release(water, shift_ + weather_.temperature_c[at]);
    Fluxes fluxes = stores_.step(water, demand(at));
    fluxes.flow = lag_.pass(fluxes.flow);
    return fluxes;
  }

  [[nodiscard]] HWY_INLINE CatchmentState first_lane() const {
    CatchmentState state = stores_.first_lane();
    state.snow_mm = snow_.depth_mm().first_lane();
    return state;
  }
  [[nodiscard]] HWY_INLINE double stored_mm() const { return stores_.stored_mm().first_lane(); }

 private:
  const Weather& weather_;
  Real rain_factor_, evaporation_factor_, shift_;
  Snow snow_;
  Stores stores_;
  Lag lag_;
};

/// Runs one period, which starts at step `first`. It is short enough to be summed in single precision.
void compare_period(Running& running, std::size_t first, std::span<const float> gauged, std::span<FlowSums> found) {
  Real sum = 0.0F, squares = 0.0F, products = 0.0F, highest = 0.0F;
  PairedSums gauge;
  float highest_gauged = 0;
  for (std::size_t i = 0; i < gauged.size(); ++i) {
    const Real flow = running.step(first + i).flow;
    if (std::isnan(gauged[i])) continue;
    gauge.add(gauged[i], 0);
    highest_gauged = std::max(highest_gauged, gauged[i]);
    sum = sum + flow;
    squares = fma(flow, flow, squares);
    products = fma(flow, gauged[i], products);
    highest = max(highest, flow);
  }
  if (gauge.count == 0) return;
  const std::array lanes{lanes_of(sum), lanes_of(squares), lanes_of(products), lanes_of(highest)};
  for (std::size_t lane = 0; lane < found.size(); ++lane) {
    PairedSums& steps = found[lane].steps;
    steps.count += gauge.count;
    steps.observed += gauge.observed;
    steps.observed_squares += gauge.observed_squares;
    steps.modelled += lanes[0][lane];
    steps.modelled_squares += lanes[1][lane];
    steps.products += lanes[2][lane];
    found[lane].maxima.add(highest_gauged, lanes[3][lane]);
  }
}

}  // namespace

ModelRun run_one(const Weather& weather, const SoilModel& model) {
  const std::size_t size = weather.rain_mm.size();
  ModelRun run{std::vector<float>(size),
               std::vector<float>(size),
               std::vector<float>(size),
               std::vector<CatchmentState>(size),
               {}};
  Running running(weather, {&model, 1}, 0);
  const double stored_mm = running.stored_mm();
  for (std::size_t at = 0; at < size; ++at) {
    run.before[at] = running.first_lane();
    const Fluxes fluxes = running.step(at);
    run.water_mm[at] = fluxes.water.first_lane();
    run.evaporation_mm[at] = running.demand(at).first_lane();
    run.flow_mm[at] = fluxes.flow.first_lane();
    add_first_lane(run.balance, fluxes);
  }
  run.balance.stored_mm = running.stored_mm() - stored_mm;
  return run;
}

std::vector<std::vector<float>> run_many(const Weather& weather, Models models) {
  std::vector flows(models.size(), std::vector<float>(weather.rain_mm.size()));
  for (std::size_t first = 0; first < models.size(); first += kLanes) {
    const Models some = models.subspan(first, std::min(kLanes, models.size() - first));
    Running running(weather, some, 0);
    for (std::size_t at = 0; at < weather.rain_mm.size(); ++at) {
      const Lanes lanes = lanes_of(running.step(at).flow);
      for (std::size_t lane = 0; lane < some.size(); ++lane) flows[first + lane][at] = lanes[lane];
    }
  }
  return flows;
}

std::vector<FlowSums> compare_many(const Weather& weather, Models models, std::span<const float> gauged,
                                   std::size_t period_steps) {
  const auto is_known = [](float flow) { return !std::isnan(flow); };
  const auto begin = static_cast<std::size_t>(std::ranges::find_if(gauged, is_known) - gauged.begin());
  const auto end = static_cast<std::size_t>(gauged.rend() - std::find_if(gauged.rbegin(), gauged.rend(), is_known));
  std::vector<FlowSums> found(models.size());
  for (std::size_t first = 0; first < models.size(); first += kLanes) {
    const std::size_t count = std::min(kLanes, models.size() - first);
    Running running(weather, models.subspan(first, count), begin);
    for (std::size_t at = begin; at < end; at += period_steps) {
      compare_period(running, at, gauged.subspan(at, std::min(period_steps, end - at)),
                     std::span(found).subspan(first, count));
    }
  }
  return found;
}

}  // namespace spate::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace spate {

HWY_EXPORT(run_one);
HWY_EXPORT(run_many);
HWY_EXPORT(compare_many);

ModelRun run_model(const Weather& weather, const SoilModel& model, std::uint64_t targets) {
  SPATE_EXPECT(is_sound(weather));
  return HWY_DISPATCH_TABLE(run_one)[dispatch_index(targets)](weather, model);
}

std::vector<std::vector<float>> modelled_flows(const Weather& weather, std::span<const SoilModel> models,
                                               std::uint64_t targets) {
  SPATE_EXPECT(is_sound(weather));
  return HWY_DISPATCH_TABLE(run_many)[dispatch_index(targets)](weather, models);
}

std::vector<FlowSums> compare_flows(const Weather& weather, std::span<const SoilModel> models,
                                    std::span<const float> gauged_mm, std::size_t period_steps, std::uint64_t targets) {
  SPATE_EXPECT(is_sound(weather) && gauged_mm.size() == weather.rain_mm.size() && period_steps > 0);
  return HWY_DISPATCH_TABLE(compare_many)[dispatch_index(targets)](weather, models, gauged_mm, period_steps);
}

}  // namespace spate
#endif
