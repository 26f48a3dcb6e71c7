// The one-at-a-time table, before and after a run.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "report_parts.hh"
#include "spate/ensemble/design.hh"
#include "text_table.hh"

namespace spate::cli {
namespace {

std::string refusal_line(const std::string& key, double percent, const std::string& reason) {
  if (reason.empty()) return "";
  const bool own = reason.starts_with(key + ": ");
  return printable(
             fmt::format("{} {:+g}% is out of range: {}", key, percent, reason.substr(own ? key.size() + 2 : 0))) +
         '\n';
}

std::string change_text(double percent) {
  if (!std::isfinite(percent)) return "-";
  return std::abs(percent) < 0.05 ? "0.0%" : fmt::format("{:+.1f}%", percent);
}

/// Leaves the object open.
void write_variation(JsonWriter& json, const std::string& key, double percent, double value,
                     const std::string& reason) {
  json.object().field("key", key).field("percent", percent).field("value", value);
  json.key("out_of_range").text_or_null(reason);
}

std::size_t added_runs(const Study& study) {
  const std::vector<Design> all = designs(study);
  const auto found = std::ranges::find(all, Design::Kind::one_at_a_time, &Design::kind);
  return found == all.end() ? 0 : found->size();
}

}  // namespace

std::string sensitivity_text(const ResultReader& result) {
  const StoredSensitivity sensitivity = result.sensitivity();
  if (sensitivity.keys.empty()) return "";
  const ResultHeader& header = result.header();
  std::vector<Table::Column> columns{Table::left("key"), {"change"}, {"value"}};
  std::vector<std::string> base{"base " + header.flow_kind + " m³/s", "", ""};
  for (std::size_t i = 0; i < header.aep.size(); ++i) {
    columns.push_back({"AEP " + aep_text(header.aep[i])});
    base.push_back(rounded(sensitivity.base_peak_m3s[i]));
  }
  Table table(columns);
  table.add(base);
  std::string refusals;
  for (const StoredVariation& each : sensitivity.variations) {
    std::vector<std::string> cells{each.percent == sensitivity.percent.front() ? each.key : "",
                                   fmt::format("{:+g}%", each.percent),
                                   std::isnan(each.value) ? "" : fmt::format("{:.6g}", each.value)};
    for (const double change : each.response.peak_change_percent) {
      cells.push_back(each.out_of_range.empty() ? change_text(change) : "out of range");
    }
    table.add(cells);
    refusals += refusal_line(each.key, each.percent, each.out_of_range);
  }
  return fmt::format("\nSensitivity: the change in the {}{} with one key at a time varied{}\n\n{}{}{}",
                     header.series == Series::conditional ? "mean " : "", header.flow_kind,
                     header.scenarios > 1 ? " about the first scenario, \"" + printable(sensitivity.base) + '"' : "",
                     table.text(), refusals.empty() ? "" : "\n", refusals);
}

JsonWriter& write_sensitivity(JsonWriter& json, const ResultReader& result) {
  const StoredSensitivity sensitivity = result.sensitivity();
  if (sensitivity.keys.empty()) return json.null();
  json.object().field("base", sensitivity.base).field("base_peak_m3s", sensitivity.base_peak_m3s);
  json.field("keys", sensitivity.keys).field("percent", sensitivity.percent).key("variations").list();
  for (const StoredVariation& each : sensitivity.variations) {
    write_variation(json, each.key, each.percent, each.value, each.out_of_range);
    json.field("peak_m3s", each.response.peak_m3s);
    json.field("peak_change_percent", each.response.peak_change_percent).end();
  }
  return json.end().end();
}

std::string sensitivity_outlook(const Study& study) {
  const Sensitivity& sensitivity = study.sensitivity;
  if (sensitivity.keys.empty()) return "";
  std::string text =
      fmt::format("sensitivity to {}, by {:+g}%: {} like the first scenario\n", fmt::join(sensitivity.keys, ", "),
                  fmt::join(sensitivity.percent, "%, "), counted(static_cast<double>(added_runs(study)), "more run"));
  for (std::size_t k = 0; k < sensitivity.keys.size(); ++k) {
    for (std::size_t i = 0; i < sensitivity.percent.size(); ++i) {
      text += refusal_line(sensitivity.keys[k], sensitivity.percent[i], sensitivity.variations[k][i].out_of_range);
    }
  }
  return text;
}

JsonWriter& write_sensitivity_outlook(JsonWriter& json, const Study& study) {
  const Sensitivity& sensitivity = study.sensitivity;
  if (sensitivity.keys.empty()) return json.null();
  json.object().field("base", label(study, kBaseRun)).field("runs", added_runs(study));
  json.field("keys", sensitivity.keys).field("percent", sensitivity.percent).key("variations").list();
  for (std::size_t k = 0; k < sensitivity.keys.size(); ++k) {
    for (std::size_t i = 0; i < sensitivity.percent.size(); ++i) {
      const Variation& each = sensitivity.variations[k][i];
      write_variation(json, sensitivity.keys[k], sensitivity.percent[i], each.value, each.out_of_range);
      json.end();
    }
  }
  return json.end().end();
}

}  // namespace spate::cli
