// A result for programs and spreadsheets to read.
#include <fmt/format.h>

#include "json.hh"
#include "report.hh"
#include "report_observed.hh"
#include "report_parts.hh"
#include "spate/core/text.hh"

namespace spate::cli {
namespace {

/// Reads the file through, so that damage shows before the first half of an answer has been printed.
void verify(const ResultReader& result) {
  result.each_scenario([](const StoredScenario& /*scenario*/) {});
  result.each_envelope([](const Envelope& /*envelope*/) {});
  static_cast<void>(result.acceptance());
  static_cast<void>(result.sensitivity());
}

std::string csv_cells(const Estimates& estimates, std::size_t i) {
  return fmt::format(",{},{},{}", csv_number(estimates.value[i]), csv_number(estimates.lower[i]),
                     csv_number(estimates.upper[i]));
}

void write_fit(JsonWriter& json, const StoredFit& fit) {
  json.object().field("distribution", fit.distribution).field("method", fit.method);
  if (!fit.failure.empty()) {
    json.key("parameters").null().key("quantiles").null().field("failure", fit.failure).end();
    return;
  }
  json.key("parameters").object();
  for (std::size_t i = 0; i < fit.parameters.size(); ++i) json.field(fit.parameter_names[i], fit.parameters[i]);
  json.end().field("quantiles", fit.quantiles).field("zero_probability", fit.zero_probability);
  json.field("plot_correlation", fit.plot_correlation);
  json.field("largest_departure_percent", fit.largest_departure_percent).end();
}

void write_scenario(JsonWriter& json, const ResultHeader& header, const StoredScenario& scenario) {
  json.object().field("label", scenario.label).key("sweep").object();
  for (std::size_t i = 0; i < scenario.swept.size(); ++i) {
    write_swept(json.key(header.sweep_keys[i]), scenario.swept[i]);
  }
  json.end().field("events", scenario.events);
  write_estimates(json, "peak", "m3s", scenario.peak_m3s);
  write_estimates(json, "volume", "m3", scenario.volume_m3);
  if (header.series == Series::conditional) {
    json.field("peak_sd_m3s", scenario.peak_sd_m3s);
  } else {
    json.key("peak_event").list();
    for (const std::int64_t event : scenario.peak_event) event < 0 ? json.null() : json.value(event);
    json.end();
  }
  write_verification(json.key("observed"), header, scenario);
  json.key("fits").list();
  for (const StoredFit& fit : scenario.fits) write_fit(json, fit);
  json.end().end();
}

}  // namespace

void write_estimates(JsonWriter& json, std::string_view what, std::string_view unit, const Estimates& estimates) {
  json.field(fmt::format("{}_{}", what, unit), estimates.value);
  json.field(fmt::format("{}_lower_{}", what, unit), estimates.lower);
  json.field(fmt::format("{}_upper_{}", what, unit), estimates.upper);
}

void write_swept(JsonWriter& json, const SweepValue& swept) {
  swept.number ? json.value(*swept.number) : json.value(swept.text);
}

void print_csv(const Console& console, const ResultReader& result) {
  verify(result);
  const ResultHeader& header = result.header();
  const bool conditional = header.series == Series::conditional;
  console.print("scenario");
  for (const std::string& key : header.sweep_keys) console.print(',' + csv_text(key));
  console.print(",aep,peak_m3s,peak_lower_m3s,peak_upper_m3s,volume_m3,volume_lower_m3,volume_upper_m3");
  console.print(conditional ? ",peak_sd_m3s\n" : "\n");
  result.each_scenario([&](const StoredScenario& scenario) {
    std::string start = csv_text(scenario.label) + ',';
    for (const SweepValue& swept : scenario.swept) {
      start += (swept.number ? csv_number(*swept.number) : csv_text(swept.text)) + ',';
    }
    for (std::size_t i = 0; i < header.aep.size(); ++i) {
      console.print(start + csv_number(header.aep[i]) + csv_cells(scenario.peak_m3s, i) +
                    csv_cells(scenario.volume_m3, i) + (conditional ? ',' + csv_number(scenario.peak_sd_m3s[i]) : "") +
                    '\n');
    }
  });
}

void print_json(const Console& console, const ResultReader& result, const std::string& path) {
  verify(result);
  const ResultHeader& header = result.header();
  JsonWriter json(console);
  json.field("file", path).field("spate_version", header.spate_version).field("title", header.title);
  json.field("series", name(header.series)).field("sampling", header.sampling).field("seed", header.seed);
  json.field("aep", header.aep).key("scenarios").list();
  result.each_scenario([&](const StoredScenario& scenario) { write_scenario(json, header, scenario); });
  write_envelope(json.end().key("envelope"), result);
  write_sensitivity(json.key("sensitivity"), result);
  write_observed(json.key("observed"), header.observed);
  write_acceptance(json.key("acceptance"), result);
  json.field("warnings", header.warnings).key("run").object();
  json.field("ranks", header.run.ranks).field("wall_time_s", header.run.wall_time_s);
  json.field("vector_target", header.run.vector_target).field("events_per_second", header.run.events_per_second);
  json.end().finish();
}

}  // namespace spate::cli
