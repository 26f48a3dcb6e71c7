// A result for programs and spreadsheets to read.
#include <fmt/format.h>

#include "json.hh"
#include "report.hh"
#include "report_parts.hh"
#include "spate/core/text.hh"

namespace spate::cli {
namespace {

/// Reads the file through, so that damage shows before the first half of an answer has been printed.
void verify(const ResultReader& result) {
  result.each_scenario([](const StoredScenario& /*scenario*/) {});
  result.each_envelope([](const Envelope& /*envelope*/) {});
  for (std::size_t i = 0; i < result.header().envelopes; ++i) static_cast<void>(result.envelope_band(i));
  static_cast<void>(result.acceptance());
  static_cast<void>(result.sensitivity());
}

constexpr std::string_view kBandColumns =
    ",peak_band_lower_m3s,peak_median_m3s,peak_band_upper_m3s,peak_expected_m3s,band_confidence";

bool has_band(const ResultHeader& header, const Output& output) {
  return header.uncertainty.realisations > 0 && output.label() == peak_output().label();
}

std::string band_cells(const ResultHeader& header, const Band& band, std::size_t i) {
  std::string cells;
  for (const auto& [name, member] : kBandFloods) cells += ',' + csv_number((band.peak.*member)[i]);
  return cells + ',' + csv_number(header.uncertainty.confidence);
}

void write_fit(JsonWriter& json, const StoredFit& fit) {
  json.object().field("distribution", fit.distribution).field("method", fit.method);
  if (!fit.failure.empty()) {
    json.key("parameters").null().key("quantiles").null().field("failure", fit.failure).end();
    return;
  }
  json.key("parameters").named_numbers(fit.parameter_names, fit.parameters);
  json.field("quantiles", fit.quantiles).field("zero_probability", fit.zero_probability);
  json.field("plot_correlation", fit.plot_correlation);
  json.field("largest_departure_percent", fit.largest_departure_percent).end();
}

void write_scenario(JsonWriter& json, const ResultHeader& header, const StoredScenario& scenario) {
  json.object().field("label", scenario.label).key("sweep").object();
  for (std::size_t i = 0; i < scenario.swept.size(); ++i) {
    write_swept(json.key(header.sweep_keys[i]), scenario.swept[i]);
  }
  json.end().field("events", scenario.events).field("averaging_h", scenario.averaging_h);
  for (const Output& output : header.outputs) {
    write_estimates(json, output.label(), output.unit.suffix, output_estimates(scenario, output.label()));
  }
  if (header.series == Series::conditional) {
    json.field("peak_sd_m3s", scenario.peak_sd_m3s);
  } else {
    json.key("peak_event").list();
    for (const std::int64_t event : scenario.peak_event) event < 0 ? json.null() : json.value(event);
    json.end();
  }
  write_band(json.key("uncertainty"), header, scenario.band);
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
  const bool has_means = header.flow_kind != kPeakKind;
  console.print("scenario");
  for (const std::string& key : header.sweep_keys) console.print(',' + csv_text(key));
  console.print(",aep");
  for (const Output& output : header.outputs) {
    console.print(fmt::format(",{0}_{1}{2},{0}_lower_{1},{0}_upper_{1}", output.label(), output.unit.suffix,
                              has_band(header, output) ? kBandColumns : ""));
  }
  console.print(fmt::format("{}{}\n", conditional ? ",peak_sd_m3s" : "", has_means ? ",flow_kind" : ""));
  result.each_scenario([&](const StoredScenario& scenario) {
    std::string start = csv_text(scenario.label) + ',';
    for (const SweepValue& swept : scenario.swept) {
      start += (swept.number ? csv_number(*swept.number) : csv_text(swept.text)) + ',';
    }
    for (std::size_t i = 0; i < header.aep.size(); ++i) {
      std::string row = start + csv_number(header.aep[i]);
      for (const Output& output : header.outputs) {
        const auto& [value, lower, upper] = output_estimates(scenario, output.label());
        row += ',' + csv_number(value[i]);
        if (has_band(header, output)) row += band_cells(header, scenario.band.value(), i);
        row += ',' + csv_number(lower[i]) + ',' + csv_number(upper[i]);
      }
      if (conditional) row += ',' + csv_number(scenario.peak_sd_m3s[i]);
      if (has_means) row += ',' + csv_text(flow_kind(scenario.averaging_h));
      console.print(row + '\n');
    }
  });
}

void print_json(const Console& console, const ResultReader& result, const std::string& path) {
  verify(result);
  const ResultHeader& header = result.header();
  JsonWriter json(console);
  json.field("file", path).field("spate_version", header.spate_version).field("title", header.title);
  json.field("series", name(header.series)).field("sampling", header.sampling).field("seed", header.seed);
  json.field("flow_kind", header.flow_kind).field("aep", header.aep).key("scenarios").list();
  result.each_scenario([&](const StoredScenario& scenario) { write_scenario(json, header, scenario); });
  write_envelope(json.end().key("envelope"), result);
  write_uncertainty(json.key("uncertainty"), header.uncertainty);
  write_sensitivity(json.key("sensitivity"), result);
  write_observed(json.key("observed"), header.observed);
  write_acceptance(json.key("acceptance"), result);
  write_model_fit(json.key("model_fit"), header.model_fit);
  json.field("warnings", header.warnings).key("run").object();
  json.field("ranks", header.run.ranks).field("wall_time_s", header.run.wall_time_s);
  json.field("vector_target", header.run.vector_target).field("events_per_second", header.run.events_per_second);
  json.end().finish();
}

}  // namespace spate::cli
