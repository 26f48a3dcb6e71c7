// Marks a written hydrograph whose flows are means.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "spate/model/scenario.hh"
#include "spate/store/result_file.hh"

namespace spate::cli {

/// The CSV with a last column flow_kind, such as "daily mean"; unchanged without `averaging_h`.
inline std::string with_flow_kind(const std::string& csv, std::optional<double> averaging_h) {
  if (!averaging_h) return csv;
  const std::string kind = ',' + flow_kind(averaging_h);
  std::string marked;
  std::string_view cell = ",flow_kind";
  for (const char c : csv) {
    if (c == '\n') marked += std::exchange(cell, kind);
    marked += c;
  }
  return marked;
}

/// The same for an event, whose rows are a record's steps and never have the instantaneous factor.
inline std::string with_flow_kind(const std::string& csv, const Scenario& scenario) {
  if (!scenario.continuous) return csv;
  return with_flow_kind(csv, averaging_h(ContinuousCatchment{.weather = scenario.continuous->weather}));
}

}  // namespace spate::cli
