// Isochronal zones: routing.gauges, routing.zone_weights and storm.gauge_factors.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "case/readers.hh"
#include "case/wording.hh"
#include "spate/formats/table.hh"

namespace spate::case_file {
namespace {

using Names = std::vector<std::string>;

/// A weight printed with two decimals is out by up to the first, and a row may be out by up to the second.
constexpr double kWeightRounding = 0.005;
constexpr double kRowRounding = 0.02;

std::optional<Names> read_gauges(const Section& routing) {
  auto gauges = routing.texts("gauges");
  if (!gauges) return std::nullopt;
  if (gauges->size() > kMostGauges) {
    routing.problem(fault::kTooLarge, "gauges",
                    fmt::format("found {} gauges; the limit is {}", gauges->size(), kMostGauges));
    return std::nullopt;
  }
  Names seen;
  for (const std::string& name : *gauges) {
    const Node* at = routing.given("gauges")->children[seen.size()].get();
    std::string plain = column_key(name);  // as the columns of a rain file are found
    if (plain.empty()) {
      routing.problem("gauges",
                      fmt::format("gauge {} has no name; give it that of its column of rain", seen.size() + 1), at);
    } else if (std::ranges::count(seen, plain) > 0) {
      routing.problem("gauges", fmt::format("found \"{}\" twice; give each gauge its own name", excerpt(name)), at);
    }
    seen.push_back(std::move(plain));
  }
  return gauges;
}

/// Scales a zone's weights to sum to 1 exactly. False after a problem.
bool settle_row(const Section& routing, std::size_t zone, std::size_t gauges, std::vector<double>& weights) {
  const Node* at = routing.given("zone_weights")->children[zone].get();
  if (weights.size() != gauges) {
    routing.problem(
        "zone_weights",
        fmt::format("zone {} has {} weights; expected {}, one for each of gauges", zone + 1, weights.size(), gauges),
        at);
    return false;
  }
  const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
  const auto used = static_cast<double>(std::ranges::count_if(weights, [](double weight) { return weight > 0; }));
  if (std::abs(sum - 1) > std::min(kWeightRounding * used, kRowRounding) + 1e-12) {
    routing.problem("zone_weights",
                    fmt::format("the weights of zone {} sum to {:g}; they must sum to 1", zone + 1, sum), at);
    return false;
  }
  for (double& weight : weights) weight /= sum;
  return true;
}

bool has_zones(const Section& routing) {
  const Node* rows = routing.given("zone_weights");
  return rows != nullptr && !rows->children.empty();
}

}  // namespace

void read_zones(const Section& routing, ClarkRouting& clark) {
  auto gauges = read_gauges(routing);
  auto rows = routing.rows("zone_weights");
  if (!gauges || !rows) return;
  if (gauges->empty() != rows->empty()) {
    const std::string_view lacking = gauges->empty() ? "gauges" : "zone_weights";
    if (routing.misspelt(lacking)) return;
    routing.problem(fault::kMissing, gauges->empty() ? "zone_weights" : "gauges",
                    fmt::format("needs routing.{}; give {}", lacking, routing.key(lacking).help));
    return;
  }
  if (rows->size() > kMostZones) {
    routing.problem(fault::kTooLarge, "zone_weights",
                    fmt::format("found {} zones; the limit is {}", rows->size(), kMostZones));
    return;
  }
  bool sound = true;
  for (std::size_t zone = 0; zone < rows->size(); ++zone)
    sound &= settle_row(routing, zone, gauges->size(), (*rows)[zone]);
  if (!sound) return;
  for (std::size_t gauge = 0; gauge < gauges->size(); ++gauge) {
    if (std::ranges::any_of(*rows, [&](const std::vector<double>& row) { return row[gauge] > 0; })) continue;
    routing.warn(
        "unused-gauge", "zone_weights",
        fmt::format("the gauge \"{}\" has no weight in any zone, so its rain is not used", excerpt((*gauges)[gauge])));
  }
  clark.gauges = std::move(*gauges);
  clark.zone_weights = std::move(*rows);
}

std::vector<Distribution> read_gauge_factors(const Section& storm, const Section& routing) {
  auto factors = read_parameters(storm, "gauge_factors");
  if (!factors || factors->empty() || routing.method().empty()) return {};
  const bool clark = routing.method() == "clark";
  const auto gauges = clark ? routing.texts("gauges") : Names();
  if (!gauges || (gauges->empty() && clark && (routing.misspelt("gauges") || has_zones(routing)))) {
    return {};  // already reported
  }
  if (gauges->size() == factors->size()) return std::move(*factors);
  storm.problem(fault::kConflict, "gauge_factors",
                gauges->empty()
                    ? "needs a clark routing with gauges and zone_weights; give those, or [] here for equal rain"
                    : fmt::format("found {} factors; expected {}, one for each of routing.gauges", factors->size(),
                                  gauges->size()));
  return {};
}

}  // namespace spate::case_file
