#include "workflows/analyse/methods.hh"

#include <string>

#include "spate/model/keys.hh"

namespace spate::record_analysis {

void leave_to_user(Analysis& analysis, std::string_view key, std::string_view remark) {
  analysis.folder.document.set(key, kSupply, remark);
  analysis.to_supply.emplace_back(key);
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
