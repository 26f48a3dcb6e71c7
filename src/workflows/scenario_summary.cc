#include "spate/workflows/scenario_summary.hh"

#include <algorithm>
#include <cmath>

namespace spate {
namespace {

ParameterSummary summary_of(Quantity quantity, const Distribution& distribution) {
  return {quantity, !std::holds_alternative<double>(distribution), median(distribution), quantile(distribution, 0.05),
          quantile(distribution, 0.95)};
}

Distribution scattered(double median, double log_sd) {
  if (median == 0 || log_sd == 0) return median;
  return Lognormal{std::log(median), log_sd};
}

/// With the curve number and the spread at their medians, should they be random too.
ParameterSummary retention_summary(const CurveNumberLoss& loss) {
  const double retention_mm = 25400 / median(loss.curve_number) - 254;
  return summary_of(Quantity::retention_mm, scattered(retention_mm, median(loss.retention_log_sd)));
}

std::optional<double> kirpich_of(const Catchment& catchment) {
  if (!catchment.channel_length_km || !catchment.slope) return std::nullopt;
  return kirpich_h(*catchment.channel_length_km, *catchment.slope);
}

/// The routing's, or Kirpich's for a routing that has none. Nothing if it is random.
std::optional<double> fixed_concentration_h(const Scenario& scenario) {
  const std::vector<Variable> all = variables(scenario);
  const auto own = std::ranges::find(all, Quantity::concentration_h, &Variable::quantity);
  if (own == all.end()) return kirpich_of(scenario.catchment);
  const auto* fixed = std::get_if<double>(&own->distribution);
  return fixed == nullptr ? std::nullopt : std::optional(*fixed);
}

}  // namespace

std::vector<ParameterSummary> parameter_summaries(const Scenario& scenario) {
  const auto* joint = std::get_if<JointBetaPattern>(&scenario.storm.pattern);
  const auto* curve_number = std::get_if<CurveNumberLoss>(&scenario.loss);
  std::vector<ParameterSummary> all;
  // A bare random number gives way to the value that it sets.
  for (const auto& [quantity, coordinate, distribution] : variables(scenario)) {
    if (quantity == Quantity::alpha_z && joint != nullptr) {
      all.push_back(summary_of(Quantity::alpha, scattered(std::exp(joint->log_mean_alpha), joint->log_sd_alpha)));
    } else if (quantity == Quantity::beta_z && joint != nullptr) {
      all.push_back(summary_of(Quantity::beta, scattered(std::exp(joint->log_mean_beta), joint->log_sd_beta)));
    } else if (quantity == Quantity::retention_z && curve_number != nullptr) {
      all.push_back(retention_summary(*curve_number));
    } else if (quantity != Quantity::pattern_pick && quantity != Quantity::state_pick) {
      all.push_back(summary_of(quantity, distribution));
    }
  }
  return all;
}

std::vector<ContinuousValue> continuous_values(const Scenario& scenario) {
  if (!scenario.continuous) return {};
  const ContinuousCatchment& catchment = *scenario.continuous;
  std::vector<ContinuousValue> all;
  for (const schema::SoilParameter& each : schema::kSoilParameters) {
    if (each.of_snow && catchment.weather->temperature_c.empty()) continue;
    all.push_back({find_path(dotted("continuous", each.input.key)), catchment.model.*each.value});
  }
  all.push_back({find_path("continuous.peak_factor"), catchment.peak_factor});
  all.push_back({find_path("continuous.event_factor"), catchment.event_factor});
  if (catchment.instantaneous_factor)
    all.push_back({find_path("continuous.instantaneous_factor"), *catchment.instantaneous_factor});
  all.push_back({find_path("storm.depth.tail_shape"), catchment.tail_shape});
  return all;
}

std::vector<PatternGroupSummary> pattern_group_summaries(const Scenario& scenario) {
  const auto* library = std::get_if<LibraryPattern>(&scenario.storm.pattern);
  if (library == nullptr) return {};
  const std::vector<double>& edges = library->group_edges_h;
  std::vector<PatternGroupSummary> groups;
  for (std::size_t i = 0; i <= edges.size(); ++i) {
    PatternGroupSummary group{i > 0 ? edges[i - 1] : 0, i < edges.size() ? edges[i] : kInfinity};
    const std::size_t bands = library->rarity_edges_ari.size() + 1;
    for (std::size_t band = 0; band < bands; ++band) group.patterns += library->groups->at(i * bands + band).size();
    groups.push_back(group);
  }
  return groups;
}

std::optional<double> kirpich_in_use(const Scenario& scenario) {
  const bool routed =
      std::holds_alternative<ClarkRouting>(scenario.routing) || std::holds_alternative<ScsRouting>(scenario.routing);
  const std::optional<double> hours = kirpich_of(scenario.catchment);
  return hours == fixed_concentration_h(scenario) && (routed || effective_durations(scenario)) ? hours : std::nullopt;
}

std::optional<Bounds> effective_durations(const Scenario& scenario) {
  const std::optional<double> hours = fixed_concentration_h(scenario);
  if (!hours || scenario.storm.duration_h != Distribution(effective_duration_h(*hours))) return std::nullopt;
  return support(scenario.storm.duration_h);
}

std::vector<ZoneSummary> zone_summaries(const Scenario& scenario) {
  const auto* clark = std::get_if<ClarkRouting>(&scenario.routing);
  if (clark == nullptr) return {};
  const std::vector<double> shares = zone_areas(scenario.routing);
  const double band_h = median(clark->concentration_h) / static_cast<double>(shares.size());
  std::vector<ZoneSummary> all;
  for (std::size_t i = 0; i < clark->zone_weights.size(); ++i) {
    all.push_back({band_h * static_cast<double>(i), band_h * static_cast<double>(i + 1),
                   shares[i] * scenario.catchment.area_km2, clark->zone_weights[i]});
  }
  return all;
}

std::vector<std::string> zone_gauges(const Scenario& scenario) {
  const auto* clark = std::get_if<ClarkRouting>(&scenario.routing);
  return clark == nullptr ? std::vector<std::string>() : clark->gauges;
}

}  // namespace spate
