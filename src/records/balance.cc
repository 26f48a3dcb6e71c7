// The losses and routing with which recorded storms give the recorded peaks and volumes.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "spate/core/expect.hh"
#include "spate/core/units.hh"
#include "spate/records/calibration.hh"
#include "spate/records/responses.hh"
#include "spate/records/router.hh"
#include "spate/records/storms.hh"

namespace spate {
namespace {

constexpr int kPasses = 4;  ///< the initial losses depend on the routing, so they and the balance are found in turn
constexpr int kMostIterations = 25;
constexpr double kTolerance = 1e-3;      ///< of the logarithm of a sum: the kernels are no smoother than that
constexpr double kLogDifference = 0.05;  ///< for the derivatives, which need a step far above that noise
constexpr double kLongestLossStep = 0.5, kLongestTimeStep = 1;  ///< of Newton's method, in the logarithms
constexpr double kFlattestTimeSlope = -0.01;  ///< keeps a step finite, and in the direction in which the peaks fall
constexpr double kWidestLogFactor = 6;        ///< on the routing's times, which may thus change 400-fold
constexpr double kLossTolerance = 0.01;       ///< of an initial loss: 1% of it plus 0.01 mm

Routing slowed(const Routing& routing, double factor) {
  RoutingParameters parameters = parameters_of(routing);
  for (RoutingParameter& each : parameters) {
    if (each.quantity == Quantity::split || each.quantity == Quantity::storage_m) continue;
    each.value = std::clamp(each.value * factor, 1e-3, 1e4);
  }
  return with_parameters(routing, parameters);
}

struct Outflow {
  double peak_m3s = 0, runoff_mm = 0;
};

class StormRouter {
 public:
  StormRouter(const Record& record, double area_km2, const Routing& routing)
      : record_(&record),
        scenario_{.catchment = {.area_km2 = area_km2}, .loss = InitialContinuingLoss{}, .routing = routing},
        router_(scenario_, {1, {{1}}}) {}

  void use(const Routing& routing, double continuing_mm_h) {
    scenario_.routing = routing;
    continuing_mm_h_ = continuing_mm_h;
  }

  Outflow storm(const StormResponse& response, double initial_mm) {
    load(rain_of(response));
    const std::vector<double> flow = flow_m3s(initial_mm, response.window.end - response.window.first);
    const double sum = std::accumulate(flow.begin(), flow.end(), 0.0);
    return {std::ranges::max(flow), sum * step_h(*record_) / m3s_per_mm_h(scenario_.catchment.area_km2)};
  }

  Outflow core(const Core& core, double initial_mm) {
    const auto rain = within(record_->rain_mm.front(), core.steps);
    std::vector<double> parts = equal_time_shares(rain, kPatternParts);
    for (double& part : parts) part *= core.depth_mm;
    scenario_.loss = InitialContinuingLoss{initial_mm, continuing_mm_h_, true};
    router_.load(scenario_, {static_cast<double>(rain.size()) * step_h(*record_) / kPatternParts, {parts}});
    router_.route();
    return {router_.peak_m3s(), router_.excess_mm()};
  }

  /// The loss with which the model rises as the river did. The rain before the rise would count a lag as a loss, and
  /// is known only to a step; it stands where the model cannot rise so soon.
  double initial_mm(const StormResponse& response) {
    if (response.rise == response.window.end) return response.initial_mm;
    const Stretch rain{response.window.first, std::min(response.rise + 1, rain_of(response).end)};
    load(rain);
    const auto rises = [&](double loss_mm) {
      return flow_m3s(loss_mm, response.rise + 1 - rain.first).back() >= response.rise_m3s;
    };
    if (!rises(0)) return response.initial_mm;
    double low = 0, high = storm_depth_mm(record_->rain_mm.front(), rain);
    while (high - low > kLossTolerance * (1 + low)) {
      const double middle = std::midpoint(low, high);
      (rises(middle) ? low : high) = middle;
    }
    return std::midpoint(low, high);
  }

 private:
  void load(Stretch steps) {
    const auto rain = within(record_->rain_mm.front(), steps);
    scenario_.loss = InitialContinuingLoss{0.0, continuing_mm_h_, false};
    router_.load(scenario_, {step_h(*record_), {{rain.begin(), rain.end()}}});
  }

  std::vector<double> flow_m3s(double initial_mm, std::size_t steps) {
    router_.set(Quantity::initial_mm, initial_mm);
    router_.route();
    return router_.flow_m3s(steps, record_->flow_is_mean);
  }

  const Record* record_;
  Scenario scenario_;
  EventRouter router_;
  double continuing_mm_h_ = 0;
};

/// The logarithms of the factor on the routing's times, and of 1 + the continuing loss in mm/h.
struct Point {
  double time = 0, loss = 0;
};

/// The logarithms of modelled over observed sums.
struct Misfit {
  double peak = 0, volume = 0;
};

/// Newton's method, with short steps. The peaks fall with either unknown, and the volumes mostly with the loss.
template <class Function>
Point balanced(Point at, const Function& misfit) {
  for (int iteration = 0; iteration < kMostIterations; ++iteration) {
    const Misfit here = misfit(at);
    if (!std::isfinite(here.peak + here.volume)) {  // nothing runs off
      at.loss /= 2;
      continue;
    }
    const bool volume_settled = std::abs(here.volume) < kTolerance || (at.loss == 0 && here.volume < 0);
    if (std::abs(here.peak) < kTolerance && volume_settled) break;
    const auto slope = [&](Point to) {
      const Misfit there = misfit(to);
      return Misfit{(there.peak - here.peak) / kLogDifference, (there.volume - here.volume) / kLogDifference};
    };
    const Misfit by_time = slope({at.time + kLogDifference, at.loss});
    const Misfit by_loss = slope({at.time, at.loss + kLogDifference});
    double loss_step = (by_time.volume * here.peak - by_time.peak * here.volume) /
                       (by_time.peak * by_loss.volume - by_time.volume * by_loss.peak);
    if (!std::isfinite(loss_step)) break;
    loss_step = std::clamp(loss_step, -std::min(at.loss, kLongestLossStep), kLongestLossStep);
    const double time_step = -(here.peak + by_loss.peak * loss_step) / std::min(by_time.peak, kFlattestTimeSlope);
    at = {std::clamp(at.time + std::clamp(time_step, -kLongestTimeStep, kLongestTimeStep), -kWidestLogFactor,
                     kWidestLogFactor),
          at.loss + loss_step};
  }
  return at;
}

/// Over the largest quarter of the floods. A small core in a long storm misses more, but makes no design flood.
double share_outside_cores(std::vector<ModelledResponse> floods) {
  std::ranges::sort(floods, {}, [](const ModelledResponse& each) { return -each.peak_m3s - each.core_peak_m3s; });
  floods.resize((floods.size() + 3) / 4);
  double storms_m3s = 0, cores_m3s = 0;
  for (const ModelledResponse& each : floods) {
    storms_m3s += each.peak_m3s;
    cores_m3s += each.core_peak_m3s;
  }
  return cores_m3s > 0 ? std::clamp(storms_m3s / cores_m3s - 1, 0.0, 100.0) : 0;
}

}  // namespace

StormModel balance_storms(const Record& record, double area_km2, std::span<const StormResponse> responses,
                          const Routing& start) {
  StormModel model;
  Outflow observed;
  for (const StormResponse& response : responses) {
    observed.peak_m3s += response.peak_m3s;
    observed.runoff_mm += response.runoff_mm;
    model.initial_mm.push_back(response.initial_mm);
    model.baseflow_m3s += response.before_m3s / static_cast<double>(responses.size());
  }
  StormRouter router(record, area_km2, start);
  const auto use = [&](Point point) {
    model.routing = slowed(start, std::exp(point.time));
    model.continuing_mm_h = std::expm1(point.loss);
    router.use(model.routing, model.continuing_mm_h);
  };
  const auto misfit = [&](Point point) {
    use(point);
    Outflow sum;
    for (std::size_t i = 0; i < responses.size(); ++i) {
      const Outflow flood = router.storm(responses[i], model.initial_mm[i]);
      sum = {sum.peak_m3s + flood.peak_m3s, sum.runoff_mm + flood.runoff_mm};
    }
    return Misfit{std::log(sum.peak_m3s / observed.peak_m3s), std::log(sum.runoff_mm / observed.runoff_mm)};
  };
  Point point;
  for (int pass = 0; pass < kPasses; ++pass) {
    use(point);
    for (std::size_t i = 0; i < responses.size(); ++i) model.initial_mm[i] = router.initial_mm(responses[i]);
    point = balanced(point, misfit);
  }
  use(point);
  model.peak_fraction = share_outside_cores(model_responses(record, area_km2, responses, model));
  return model;
}

std::vector<ModelledResponse> model_responses(const Record& record, double area_km2,
                                              std::span<const StormResponse> responses, const StormModel& model) {
  SPATE_EXPECT(model.initial_mm.size() >= responses.size());
  StormRouter router(record, area_km2, model.routing);
  router.use(model.routing, model.continuing_mm_h);
  std::vector<ModelledResponse> modelled;
  for (std::size_t i = 0; i < responses.size(); ++i) {
    const Outflow storm = router.storm(responses[i], model.initial_mm[i]);
    const Outflow core = router.core(responses[i].core, model.initial_mm[i]);
    modelled.push_back({storm.peak_m3s, storm.runoff_mm, core.peak_m3s, core.runoff_mm});
  }
  return modelled;
}

}  // namespace spate
