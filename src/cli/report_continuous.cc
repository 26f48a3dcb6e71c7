// How well a soil model fits its gauge, as a line and as JSON.
#include <fmt/format.h>

#include "report_parts.hh"

namespace spate::cli {

std::string model_fit_text(const ResultHeader& header) {
  if (!header.model_fit) return "";
  const auto& [gauged_years, efficiency] = *header.model_fit;
  return fmt::format(
      "\nSoil model{} against {:.1f} gauged years: Kling-Gupta {:.2f}, Nash-Sutcliffe {:.2f} (1 is perfect)\n",
      header.scenarios > 1 ? " of the first scenario" : "", gauged_years, efficiency.kling_gupta,
      efficiency.nash_sutcliffe);
}

JsonWriter& write_model_fit(JsonWriter& json, const std::optional<StoredModelFit>& fit) {
  if (!fit) return json.null();
  json.object().field("gauged_years", fit->gauged_years);
  for (const auto& [name, score] : kEfficiencyScores) json.field(name, fit->efficiency.*score);
  return json.end();
}

}  // namespace spate::cli
