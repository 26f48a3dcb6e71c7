#include "calibrate_report.hh"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "json.hh"
#include "spate/records/quality.hh"
#include "text_table.hh"

namespace spate::cli {
namespace {

std::string_view role(const CalibratedFlood& event) { return event.own ? "calibration" : "validation"; }

std::string time_of(const Record& record, std::size_t step) { return time_text(end_of(record, step)); }

double rain_mm(const CalibrationReport& report, const Flood& flood) {
  const std::vector<double> rain = catchment_rain_mm(report.scenario, flood);
  return std::accumulate(rain.begin(), rain.end(), 0.0);
}

std::string_view loss_key(const Scenario& scenario) { return info(closing_quantity(scenario.loss)).name; }

std::vector<Scores> own_scores(const CalibrationReport& report) {
  std::vector<Scores> scores;
  for (const CalibratedFlood& event : report.floods) {
    if (event.own) scores.push_back(event.own->scores);
  }
  return scores;
}

/// The floods whose medians are reported.
struct Group {
  std::string_view key, label;
  std::vector<Scores> scores;
};

std::array<Group, 3> groups_of(const CalibrationReport& report) {
  return {{{"own_fits", "each with its own parameters", own_scores(report)},
           {"calibration", "calibration", scores_of(report, false)},
           {"validation", "validation (left out)", scores_of(report, true)}}};
}

Table with_score_columns(std::vector<Table::Column> columns) {
  for (const char* heading : {"peak %", "time %", "error %", "efficiency", "Rs", "grade"}) columns.push_back({heading});
  return Table(std::move(columns));
}

std::vector<std::string> with_scores(std::vector<std::string> cells, const Scores& scores) {
  cells.insert(
      cells.end(),
      {fmt::format("{:+.1f}", scores.peak_error_percent), fmt::format("{:+.1f}", scores.time_to_peak_error_percent),
       fmt::format("{:.1f}", scores.mean_absolute_error_percent), fmt::format("{:.3f}", scores.efficiency),
       fmt::format("{:.3f}", scores.delleur_rs), std::to_string(delleur_grade(scores.delleur_rs))});
  return cells;
}

std::string calibrated_flood_table(const CalibrationReport& report) {
  std::vector<Table::Column> columns{
      {"peak at", Table::Align::left}, {"m³/s"}, {"rain mm"}, {"runoff mm"}, {std::string(loss_key(report.scenario))}};
  for (const RoutingParameter& parameter : report.parameters) {
    if (parameter.free) columns.push_back({std::string(parameter.key)});
  }
  Table table = with_score_columns(std::move(columns));
  for (const CalibratedFlood& event : report.floods) {
    const std::size_t peak = event.flood.stretch.first + event.flood.peak;
    std::vector<std::string> cells{time_of(report.record, peak), rounded(report.record.flow_m3s[peak]),
                                   fmt::format("{:.1f}", rain_mm(report, event.flood)),
                                   fmt::format("{:.1f}", event.flood.direct_mm),
                                   fmt::format("{:.2f}", event.modelled.loss.value)};
    for (std::size_t i = 0; i < report.parameters.size(); ++i) {
      if (report.parameters[i].free) cells.push_back(event.own ? rounded(event.own->parameters[i].value, 3) : "-");
    }
    table.add(with_scores(std::move(cells), event.modelled.scores));
  }
  return table.text();
}

void write(JsonWriter& json, const RoutingParameters& parameters) {
  json.key("parameters").object();
  for (const RoutingParameter& parameter : parameters) json.field(parameter.key, six_digits(parameter.value));
  json.end();
}

void write(JsonWriter& json, const Scores& scores) {
  json.field("peak_error_percent", six_digits(scores.peak_error_percent))
      .field("time_to_peak_error_percent", six_digits(scores.time_to_peak_error_percent))
      .field("mean_absolute_error_percent", six_digits(scores.mean_absolute_error_percent))
      .field("efficiency", six_digits(scores.efficiency))
      .field("delleur_rs", six_digits(scores.delleur_rs))
      .field("delleur_grade", std::int64_t{delleur_grade(scores.delleur_rs)});
}

void write(JsonWriter& json, const Scenario& scenario, const FloodFit& fit) {
  json.key("loss").object();
  if (std::holds_alternative<InitialContinuingLoss>(scenario.loss))
    json.field("initial_mm", six_digits(fit.loss.initial_mm));
  json.field(loss_key(scenario), six_digits(fit.loss.value)).end();
  write(json, fit.scores);
}

void write(JsonWriter& json, const CalibrationReport& report, const CalibratedFlood& event) {
  const Flood& flood = event.flood;
  json.object()
      .field("role", role(event))
      .field("start", time_of(report.record, flood.stretch.first))
      .field("peak_time", time_of(report.record, flood.stretch.first + flood.peak))
      .field("end", time_of(report.record, flood.stretch.end - 1))
      .field("peak_m3s", six_digits(report.record.flow_m3s[flood.stretch.first + flood.peak]))
      .field("baseflow_m3s", six_digits(flood.baseflow_m3s[flood.peak]))
      .field("rain_mm", six_digits(rain_mm(report, flood)))
      .field("direct_runoff_mm", six_digits(flood.direct_mm));
  write(json, report.scenario, event.modelled);
  json.key("own_fit");
  if (event.own) {
    write(json.object(), event.own->parameters);
    write(json, report.scenario, *event.own);
    json.end();
  } else {
    json.null();
  }
  json.end();
}

}  // namespace

std::vector<Scores> scores_of(const CalibrationReport& report, bool left_out) {
  std::vector<Scores> scores;
  for (const CalibratedFlood& event : report.floods) {
    if (event.own.has_value() != left_out) scores.push_back(event.modelled.scores);
  }
  return scores;
}

std::string passed_over_lines(const Record& record, std::vector<PassedOver> peaks) {
  constexpr std::size_t kMostLines = 5;
  std::ranges::stable_sort(peaks, std::greater(), [&](const PassedOver& peak) { return record.flow_m3s[peak.step]; });
  std::string lines;
  for (const PassedOver& peak : std::span(peaks).first(std::min(peaks.size(), kMostLines))) {
    lines += fmt::format("  {} m³/s at {}: {}\n", rounded(record.flow_m3s[peak.step]), time_of(record, peak.step),
                         peak.reason);
  }
  if (peaks.size() > kMostLines) lines += fmt::format("  and {} lower\n", peaks.size() - kMostLines);
  return lines;
}

void print_calibration(const Console& console, const CalibrationReport& report) {
  console.print(title_lines(report.title, report.chosen));
  console.print("\nEach flood's own parameters (- if left out), and its loss and scores with the averaged ones\n");
  console.print(calibrated_flood_table(report));
  if (!report.passed_over.empty())
    console.print("\nPeaks passed over\n" + passed_over_lines(report.record, report.passed_over));
  Table medians = with_score_columns({{"Medians", Table::Align::left}, {"floods"}});
  for (const auto& [key, label, scores] : groups_of(report)) {
    if (!scores.empty())
      medians.add(with_scores({std::string(label), std::to_string(scores.size())}, median_scores(scores)));
  }
  console.print('\n' + medians.text());
  console.print(
      "Errors in peak and time to peak, mean absolute error, Nash–Sutcliffe efficiency, and Delleur's Rs and grade\n"
      "(5 is best). Each flood's loss closes its volume, so they test the routing and not the case's "
      "loss.\n\n[routing]\n");
  for (const RoutingParameter& parameter : report.parameters) {
    console.print(fmt::format("{} = {:.4g}{}\n", parameter.key, parameter.value,
                              parameter.free ? "" : "  # held at the case's value; see --fit"));
  }
}

void print_calibration_json(const Console& console, const CalibrationReport& report) {
  JsonWriter json(console);
  json.field("title", report.title);
  write(json, report.parameters);
  json.key("fitted").list();
  for (const RoutingParameter& parameter : report.parameters) {
    if (parameter.free) json.value(parameter.key);
  }
  json.end().key("medians").object();
  for (const auto& [key, label, scores] : groups_of(report)) {
    json.key(key);
    if (scores.empty()) {
      json.null();
      continue;
    }
    write(json.object().field("events", std::uint64_t{scores.size()}), median_scores(scores));
    json.end();
  }
  json.end().key("events").list();
  for (const CalibratedFlood& event : report.floods) write(json, report, event);
  json.end().key("passed_over").list();
  for (const PassedOver& peak : report.passed_over) {
    json.object().field("peak_time", time_of(report.record, peak.step));
    json.field("peak_m3s", six_digits(report.record.flow_m3s[peak.step])).field("reason", peak.reason).end();
  }
  json.end().field("warnings", report.warnings).finish();
}

std::string hydrographs_csv(const CalibrationReport& report) {
  std::string text = "event,role,time,rain_mm,baseflow_m3s,observed_m3s,modelled_m3s,own_fit_m3s\n";
  for (std::size_t number = 0; const CalibratedFlood& event : report.floods) {
    const std::vector<double> rain = catchment_rain_mm(report.scenario, event.flood);
    for (std::size_t i = 0; i < rain.size(); ++i) {
      const double base = event.flood.baseflow_m3s[i];
      text += fmt::format("{},{},{},{:.6g},{:.6g},{:.6g},{:.6g},{}\n", number, role(event),
                          time_of(report.record, event.flood.stretch.first + i), rain[i], base,
                          base + event.flood.direct_m3s[i], base + event.modelled.direct_m3s[i],
                          event.own ? fmt::format("{:.6g}", base + event.own->direct_m3s[i]) : "");
    }
    ++number;
  }
  return text;
}

}  // namespace spate::cli
