#include "workflows/analyse/methods.hh"

#include <fmt/format.h>

#include <algorithm>
#include <string>

#include "spate/formats/peak_file.hh"
#include "spate/model/continuous.hh"
#include "spate/model/keys.hh"
#include "spate/stats/fit.hh"

namespace spate::record_analysis {

void leave_to_user(Analysis& analysis, std::string_view key, std::string_view remark) {
  analysis.folder.document.set(key, kSupply, remark);
  analysis.to_supply.emplace_back(key);
}

void add_maxima_file(Analysis& analysis, std::string_view file, std::span<const AnnualMaximum> maxima,
                     std::optional<double> averaging_h) {
  std::string text = fmt::format("year,{}_m3s\n", averaging_h ? "max_" + mean_over(*averaging_h) : "peak");
  std::ranges::replace_if(
      text, [](char c) { return c == ' ' || c == '-'; }, '_');
  for (const AnnualMaximum& each : maxima) text += fmt::format("{},{:g}\n", each.year, each.value);
  analysis.folder.files.push_back({file, text});
}

void add_flow_maxima(Analysis& analysis) {
  analysis.flow_maxima = annual_flow_maxima(analysis.input.record, analysis.input.years);
  const double hours = step_h(analysis.input.record);
  const bool of_means = hours > 1 && analysis.method == ContinuousOptions::kName;
  add_maxima_file(analysis, kFlowMaximaFile, analysis.flow_maxima, of_means ? std::optional(hours) : std::nullopt);
}

std::string observe_maxima(Analysis& analysis, std::string_view file, std::span<const AnnualMaximum> maxima,
                           std::string_view comment) {
  std::vector<double> peaks;
  for (const AnnualMaximum& each : maxima) {
    if (each.value > 0) peaks.push_back(each.value);
  }
  std::string failure = peaks.size() < kFewestPeaks
                            ? fmt::format("found {}, and a fit needs {}", peaks.size(), kFewestPeaks)
                            : fit(Family::gev, Estimator::l_moments, peaks).failure;
  if (failure.empty()) analysis.folder.document.set("observed.file", file).comment("observed", comment);
  return failure;
}

void add_depth_table(Analysis& analysis, const TableDepth& table, std::string_view comment) {
  analysis.folder.document.comment("storm.depth", comment)
      .set("storm.depth.method", "table")
      .set("storm.depth.duration_h", listed_value(table.duration_h))
      .set("storm.depth.ari_years", listed_value(table.ari_years))
      .set("storm.depth.depth_mm", fitted_value(table.depth_mm));
}

void add_routing_parameters(Analysis& analysis, const RoutingParameters& parameters) {
  FigureGroup& group = analysis.summary.emplace_back(FigureGroup{.name = "routing"});
  for (const RoutingParameter& each : parameters) {
    group.figures.push_back({std::string(each.key), std::string(each.key), each.value});
    analysis.folder.document.set(dotted("routing", each.key), fitted_value(each.value));
  }
}

}  // namespace spate::record_analysis
