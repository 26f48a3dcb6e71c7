// A routing as a list of numbers, and their average over floods.
#include <algorithm>
#include <cmath>

#include "spate/records/calibration.hh"

namespace spate {
namespace {

double at(const FloodFit& fit, std::size_t parameter) { return fit.parameters[parameter].value; }

template <class Of>
double median_over(std::span<const FloodFit> fits, const Of& of) {
  std::vector<double> values;
  for (const FloodFit& fit : fits) values.push_back(of(fit));
  return median_of(std::move(values));
}

/// Scales both times so that the cascades have the floods' median lag, which separate medians would not.
void keep_lag(std::span<const FloodFit> fits, RoutingParameters& average) {
  const auto lag = [](const RoutingParameters& p) { return std::lerp(p[2].value, p[1].value, p[0].value); };
  const double scale = median_over(fits, [&](const FloodFit& fit) { return lag(fit.parameters); }) / lag(average);
  average[1].value *= scale;
  average[2].value *= scale;
}

/// The unit of k depends on m. So each k is first moved to the common m, keeping dS/dQ at half the flood's peak.
void keep_response(std::span<const FloodFit> fits, RoutingParameters& average) {
  const double m = average[1].value;
  average[0].value = median_over(fits, [&](const FloodFit& fit) {
    return at(fit, 0) * at(fit, 1) / m * std::pow(std::ranges::max(fit.direct_m3s) / 2, at(fit, 1) - m);
  });
}

/// The means of tc + R and of R/(tc + R).
void keep_ratio(std::span<const FloodFit> fits, RoutingParameters& average) {
  double total_h = 0;
  double ratio = 0;
  for (const FloodFit& fit : fits) {
    total_h += (at(fit, 0) + at(fit, 1)) / static_cast<double>(fits.size());
    ratio += at(fit, 1) / (at(fit, 0) + at(fit, 1)) / static_cast<double>(fits.size());
  }
  average[0].value = (1 - ratio) * total_h;
  average[1].value = ratio * total_h;
}

}  // namespace

RoutingParameters parameters_of(const Routing& routing) {
  RoutingParameters parameters;
  schema::each_parameter(routing, [&](const schema::Parameter& declared, const Distribution& distribution) {
    const Quantity quantity = declared.draw.quantity;
    parameters.push_back({quantity, declared.input.key, median(distribution), quantity != Quantity::storage_m});
  });
  return parameters;
}

Routing with_parameters(Routing routing, const RoutingParameters& parameters) {
  std::size_t next = 0;
  schema::each_parameter(routing, [&](const schema::Parameter&, Distribution& distribution) {
    distribution = parameters.at(next++).value;
  });
  return routing;
}

RoutingParameters average_parameters(const Routing& routing, std::span<const FloodFit> fits) {
  RoutingParameters average = fits.front().parameters;
  for (std::size_t i = 0; i < average.size(); ++i) {
    average[i].value = median_over(fits, [&](const FloodFit& fit) { return at(fit, i); });
  }
  if (!std::ranges::all_of(average, &RoutingParameter::free)) return average;
  std::visit(Overloaded{[&](const WackermannRouting&) { keep_lag(fits, average); },
                        [&](const NonlinearStorageRouting&) { keep_response(fits, average); },
                        [&](const ClarkRouting&) { keep_ratio(fits, average); }, [](const ScsRouting&) {}},
             routing);
  return average;
}

}  // namespace spate
