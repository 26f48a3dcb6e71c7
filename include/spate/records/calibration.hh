// The routing parameters that reproduce recorded floods.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "spate/records/floods.hh"
#include "spate/records/scores.hh"

namespace spate {

struct RoutingParameter {
  Quantity quantity;
  std::string_view key;  ///< under [routing]
  double value = 0;
  bool free = true;  ///< otherwise the search holds it
};

/// In the order of the routing's members.
using RoutingParameters = std::vector<RoutingParameter>;

/// The routing's parameters at their medians. All are free but the exponent m, which one flood hardly tells from k.
RoutingParameters parameters_of(const Routing& routing);

/// The routing with these fixed values, which are in the order of `parameters_of`.
Routing with_parameters(Routing routing, const RoutingParameters& parameters);

/// What is set against a flood's direct runoff.
enum class Comparison {
  /// The modelled flow above its own baseflow line, so that both lose the same part of their recession.
  separated,
  /// All the modelled flow, as in the papers. A line that cuts off a slow recession then makes the routing too quick
  /// and the loss too high.
  whole
};

struct FloodFit {
  RoutingParameters parameters;
  FloodLoss loss;
  std::vector<double> direct_m3s;  ///< modelled, in the flood's steps
  Scores scores;
};

/// The flood under these parameters. Its initial loss is the rain before runoff starts, and the rest closes the volume.
FloodFit model_flood(const Scenario& scenario, const Flood& flood, const RoutingParameters& parameters,
                     Comparison comparison = Comparison::separated);

/// The free parameters with the least squared error, whatever their values in `parameters`. The flood needs both rain
/// and direct runoff.
FloodFit fit_flood(const Scenario& scenario, const Flood& flood, const RoutingParameters& parameters,
                   Comparison comparison = Comparison::separated);

/// One set for one or more floods. It averages what the floods determine well, since parameters trade off.
RoutingParameters average_parameters(const Routing& routing, std::span<const FloodFit> fits);

}  // namespace spate
