#include "spate/records/calibration.hh"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "spate/core/expect.hh"
#include "spate/core/units.hh"
#include "spate/stats/rosenbrock.hh"

namespace spate {
namespace {

/// Runoff starts at Rahman's threshold, or at this share of the peak in a large catchment whose flood is hardly more.
constexpr double kRiseMmH = 0.01, kRiseShareOfPeak = 0.02;

constexpr double kPartsOfStep = 20;     ///< the shortest time searched is one such part of the record's step
constexpr double kLeastExponent = 0.2;  ///< of the store's m

/// Steps are in the logarithms of times, so they are about shares. Rough searches only choose among the starts.
constexpr SearchSteps kRoughSearch{.first = 0.4, .last = 0.08};
constexpr SearchSteps kFirstSearch{.first = 0.15, .last = 2e-3, .most_trials = 300};
constexpr SearchSteps kLaterSearch{.first = 0.03, .last = 2e-3, .most_trials = 300};

/// Closing the volume and searching take turns, until the squared error changes by less than this share.
constexpr double kSettledError = 0.02;
constexpr int kMostTurns = 8;

/// One flood, with the values being tried for it.
class Trial {
 public:
  Trial(const Scenario& scenario, const Flood& flood, RoutingParameters parameters, Comparison comparison)
      : scenario_(scenario),
        flood_(flood),
        comparison_(comparison),
        router_(for_floods(scenario), flood.rain),
        rain_mm_(catchment_rain_mm(scenario, flood)) {
    fit_.parameters = std::move(parameters);
    if (!std::holds_alternative<InitialContinuingLoss>(scenario.loss)) return;
    const double peak_mm_h = flood.direct_m3s[flood.peak] / m3s_per_mm_h(flood.area_km2);
    const std::size_t start = runoff_start(flood, std::min(kRiseMmH, kRiseShareOfPeak * peak_mm_h));
    const double spare_mm = std::max(rain_before(rain_mm_.size()) - flood.direct_mm, 0.0);
    fit_.loss.initial_mm = std::min(rain_before(start), spare_mm);
    most_initial_mm_ = std::min(rain_before(start + 1), spare_mm);
  }

  RoutingParameters& parameters() { return fit_.parameters; }

  void close_volume() {
    fit_.loss.value = closing_value(scenario_.loss, flood_, [&](double value) {
      fit_.loss.value = value;
      if (comparison_ == Comparison::separated) return depth_mm(flood_, direct_m3s());
      route();
      return router_.excess_mm();
    });
  }

  /// Moves the free parameters to a minimum of the squared error, and returns it. With `initial_loss`, that moves too:
  /// runoff shows at the outlet only some time after it starts, so the rain until then is just an upper bound.
  double search(const SearchSteps& steps, bool initial_loss = false) {
    const bool moves_loss = initial_loss && most_initial_mm_ > 0 && comparison_ == Comparison::separated;
    const double loss_unit_mm = rain_before(rain_mm_.size()) / 4;
    std::vector<double> start;
    for (const RoutingParameter& parameter : fit_.parameters) {
      if (parameter.free) start.push_back(is_share(parameter) ? 2 * parameter.value : coordinate(parameter));
    }
    if (moves_loss) start.push_back(fit_.loss.initial_mm / loss_unit_mm);
    const auto cost = [&](std::span<const double> point) {
      if (moves_loss) fit_.loss.initial_mm = std::clamp(point.back() * loss_unit_mm, 0.0, most_initial_mm_);
      move_to(point);
      return squared_error();
    };
    return cost(rosenbrock_search(cost, start, steps).point);
  }

  /// Gives a free parameter this time in hours, or this share.
  void suggest(std::size_t place, double value) {
    RoutingParameter& parameter = fit_.parameters[place];
    if (parameter.free) parameter.value = value / hours_per_unit(parameter);
  }

  /// From the centroid of the rain after the initial loss to that of the runoff.
  [[nodiscard]] double lag_h() const {
    const auto centroid = [](const std::vector<double>& values) {
      double moment = 0;
      for (std::size_t i = 0; i < values.size(); ++i) moment += static_cast<double>(i) * values[i];
      return moment / std::accumulate(values.begin(), values.end(), 0.0);
    };
    std::vector<double> heavy = rain_mm_;
    for (double& depth : heavy) depth *= depth;  // every loss spares the heavy rain most
    return std::max(1.0, centroid(flood_.direct_m3s) - centroid(heavy)) * flood_.rain.step_h;
  }

  FloodFit result() {
    fit_.direct_m3s = direct_m3s();
    fit_.scores = score(flood_.direct_m3s, fit_.direct_m3s);
    return fit_;
  }

 private:
  static bool is_share(const RoutingParameter& parameter) {
    return parameter.quantity == Quantity::split || parameter.quantity == Quantity::storage_m;
  }

  [[nodiscard]] double rain_before(std::size_t step) const {
    return std::accumulate(rain_mm_.begin(), rain_mm_.begin() + static_cast<std::ptrdiff_t>(step), 0.0);
  }

  /// k is searched as the store's time S/Q at the flood's peak, which hardly moves with m.
  [[nodiscard]] double hours_per_unit(const RoutingParameter& parameter) const {
    if (parameter.quantity != Quantity::storage_k) return 1;
    return std::pow(flood_.direct_m3s[flood_.peak], fit_.parameters[1].value - 1);
  }

  [[nodiscard]] double coordinate(const RoutingParameter& parameter) const {
    return std::log(parameter.value * hours_per_unit(parameter));
  }

  /// A record cannot tell times far below its step, or beyond the flood's length.
  void move_to(std::span<const double> point) {
    const double step_h = flood_.rain.step_h;
    const double longest_h = step_h * static_cast<double>(rain_mm_.size());
    auto next = static_cast<std::size_t>(std::ranges::count(fit_.parameters, true, &RoutingParameter::free));
    for (std::size_t i = fit_.parameters.size(); i-- > 0;) {  // m before k, whose unit it sets
      const RoutingParameter& parameter = fit_.parameters[i];
      if (!parameter.free) continue;
      const double x = point[--next];
      suggest(i, is_share(parameter)
                     ? std::clamp(x / 2, parameter.quantity == Quantity::split ? 0.0 : kLeastExponent, 1.0)
                     : std::clamp(std::exp(x), step_h / kPartsOfStep, longest_h));
    }
  }

  void route() {
    for (const RoutingParameter& parameter : fit_.parameters) router_.set(parameter.quantity, parameter.value);
    if (std::holds_alternative<InitialContinuingLoss>(scenario_.loss)) {
      router_.set(Quantity::initial_mm, fit_.loss.initial_mm);
    }
    router_.set(closing_quantity(scenario_.loss), fit_.loss.value);
    router_.route();
  }

  std::vector<double> direct_m3s() {
    route();
    const std::vector<double> flow = router_.flow_m3s(rain_mm_.size(), flood_.flow_is_mean);
    return comparison_ == Comparison::separated ? above_line(flow, flood_.rise) : flow;
  }

  /// A separated volume changes with the routing. Scaling it stands in for closing it anew at every trial, and the
  /// scale tends to 1 as search and closure take turns.
  double squared_error() {
    const std::vector<double> flow = direct_m3s();
    const double volume_mm = depth_mm(flood_, flow);
    const double scale = comparison_ == Comparison::separated && volume_mm > 0 ? flood_.direct_mm / volume_mm : 1;
    double sum = 0;
    for (std::size_t i = 0; i < flow.size(); ++i) sum += std::pow(scale * flow[i] - flood_.direct_m3s[i], 2);
    return sum;
  }

  const Scenario& scenario_;
  const Flood& flood_;
  Comparison comparison_;
  EventRouter router_;
  std::vector<double> rain_mm_;
  double most_initial_mm_ = 0;
  FloodFit fit_;
};

/// Where rough searches start, as shares and hours, for a flood with this lag. For Clark these are the trial tc.
std::vector<std::vector<double>> starts(const Routing& routing, double lag) {
  using Starts = std::vector<std::vector<double>>;
  return std::visit(Overloaded{[&](const WackermannRouting&) {
                                 return Starts{{0.25, lag / 8, lag / 1.6}, {0.7, lag / 4, lag}};
                               },
                               [&](const NonlinearStorageRouting&) {
                                 return Starts{{lag, 0.8}};
                               },
                               [&](const ClarkRouting&) {
                                 return Starts{{lag / 6, lag},
                                               {lag / 2.5, lag},
                                               {lag / 1.3, lag / 2},
                                               {1.3 * lag, lag / 3},
                                               {2 * lag, lag / 4}};
                               },
                               [&](const ScsRouting&) {
                                 return Starts{{lag / 2}, {1.3 * lag}, {3 * lag}};
                               }},
                    routing);
}

void search_roughly(Trial& trial, const Routing& routing) {
  RoutingParameters best;
  double least = kInfinity;
  for (const std::vector<double>& start : starts(routing, trial.lag_h())) {
    for (std::size_t i = start.size(); i-- > 0;) trial.suggest(i, start[i]);
    if (best.empty()) trial.close_volume();
    const bool was_free = trial.parameters()[0].free;
    if (std::holds_alternative<ClarkRouting>(routing)) trial.parameters()[0].free = false;
    const double error = trial.search(kRoughSearch);
    trial.parameters()[0].free = was_free;
    if (error >= least) continue;
    least = error;
    best = trial.parameters();
  }
  trial.parameters() = best;
}

/// The two cascades can change places. They keep the order of speed that the case gave them.
void keep_order(const RoutingParameters& given, RoutingParameters& found) {
  if (given[0].quantity != Quantity::split || !std::ranges::all_of(given, &RoutingParameter::free)) return;
  if ((given[1].value <= given[2].value) == (found[1].value <= found[2].value)) return;
  found[0].value = 1 - found[0].value;
  std::swap(found[1].value, found[2].value);
}

}  // namespace

FloodFit model_flood(const Scenario& scenario, const Flood& flood, const RoutingParameters& parameters,
                     Comparison comparison) {
  Trial trial(scenario, flood, parameters, comparison);
  trial.close_volume();
  return trial.result();
}

FloodFit fit_flood(const Scenario& scenario, const Flood& flood, const RoutingParameters& parameters,
                   Comparison comparison) {
  SPATE_EXPECT(flood.direct_mm > 0);
  Trial trial(scenario, flood, parameters, comparison);
  search_roughly(trial, scenario.routing);
  double before = kInfinity;
  for (int turn = 0; turn < kMostTurns; ++turn) {
    trial.close_volume();
    const double error = trial.search(turn == 0 ? kFirstSearch : kLaterSearch, true);
    if (comparison == Comparison::whole || std::abs(before - error) <= kSettledError * error) break;
    before = error;
  }
  keep_order(parameters, trial.parameters());
  trial.close_volume();
  return trial.result();
}

}  // namespace spate
