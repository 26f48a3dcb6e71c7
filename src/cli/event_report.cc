#include "event_report.hh"

#include <fmt/format.h>

#include <algorithm>

#include "json.hh"
#include "parameters.hh"
#include "spate/core/units.hh"
#include "text_table.hh"

namespace spate::cli {
namespace {


struct Value {
  Quantity quantity;
  double value;
  std::string_view origin;
};

std::vector<Value> event_values(const EventReport& report) {
  const std::vector<Parameter> given = parameters(report.scenario);
  const std::string_view random = report.number ? "drawn" : "median";
  std::vector<Value> values;
  for (const auto& [quantity, value] : report.event.values) {
    if (quantity == Quantity::weight && !report.number) continue;
    std::string_view origin = "derived";
    if (const auto found = std::ranges::find(given, quantity, &Parameter::quantity); found != given.end()) {
      origin = found->random ? random : quantity == Quantity::retention_mm ? "derived" : "fixed";
    } else if (quantity == Quantity::pattern_row) {
      origin = random;
    } else if (quantity == Quantity::rain_ari_years) {
      origin = report.aep ? "fixed" : "drawn";
    }
    values.push_back({quantity, value, origin});
  }
  return values;
}

std::string value_table(const EventReport& report) {
  Table table({{"quantity", Table::Align::left}, {"value"}, {"unit", Table::Align::left}, {"origin", Table::Align::left}, {"meaning", Table::Align::left}});
  for (const auto& [quantity, value, origin] : event_values(report)) {
    if (quantity == Quantity::peak || quantity == Quantity::excess_mm) continue;  // these follow
    const QuantityInfo& about = info(quantity);
    const bool whole = quantity == Quantity::pattern_row || quantity == Quantity::pulses;
    table.add({std::string(about.name), whole ? fmt::format("{:.0f}", value) : rounded(value),
               std::string(about.units == "1" ? "" : about.units), std::string(origin), std::string(about.long_name)});
  }
  return table.text();
}

double loss_mm(const Event& event) {
  const double rain_mm = value_of(event, Quantity::depth_mm);
  const double loss = rain_mm - value_of(event, Quantity::excess_mm);
  return loss > 1e-6 * rain_mm ? loss : 0;  // less is the rounding of single precision
}

std::string balance_table(const EventReport& report) {
  const Event& event = report.event;
  const double m3 = m3_per_mm(report.scenario.catchment.area_km2);
  const double rain_mm = value_of(event, Quantity::depth_mm);
  Table table({{"water balance", Table::Align::left}, {"mm"}, {"m³"}, {"of the rain"}});
  const auto add = [&](const char* name, double mm) {
    table.add({name, rounded(mm), rounded(mm * m3), rain_mm > 0 ? fmt::format("{:.1f}%", 100 * mm / rain_mm) : "-"});
  };
  add("rain", rain_mm);
  add("loss", loss_mm(event));
  add("excess", value_of(event, Quantity::excess_mm));
  add("direct runoff at the outlet", event.routed_m3 / m3);
  return table.text();
}

std::string peak_line(const Event& event) {
  const std::string peak = rounded(value_of(event, Quantity::peak));
  if (event.volume_m3 <= 0) return fmt::format("Nothing runs off, and the flow stays at {} m³/s.\n", peak);
  return fmt::format("Peak {} m³/s{}, {} h after the storm starts.\n", peak,
                     event.baseflow_m3s > 0 ? fmt::format(" with {} of baseflow", rounded(event.baseflow_m3s)) : "",
                     rounded(event.time_to_peak_h));
}

}  // namespace

void print_event(const Console& console, const EventReport& report) {
  console.print(fmt::format("{}{}\n\n{}\n{}\n{}", title_lines(report.title, report.chosen),
                            printable(report.description), value_table(report), balance_table(report),
                            peak_line(report.event)));
  if (report.aep) console.print("The AEP is that of the rain. `spate run` finds the flood with that AEP.\n");
}

void print_event_json(const Console& console, const EventReport& report) {
  const Event& event = report.event;
  JsonWriter json(console);
  json.field("title", report.title)
      .field("scenario", std::uint64_t{report.chosen.number})
      .field("label", report.chosen.label);
  if (report.aep) json.field("aep", *report.aep);
  if (report.number) json.field("event", *report.number);
  const auto field = [&](std::string_view name, double value) { json.field(name, six_digits(value)); };
  field("duration_h", value_of(event, Quantity::duration_h));
  field("depth_mm", value_of(event, Quantity::depth_mm));
  field("loss_mm", loss_mm(event));
  field("excess_mm", value_of(event, Quantity::excess_mm));
  field("peak_m3s", value_of(event, Quantity::peak));
  field("baseflow_m3s", event.baseflow_m3s);
  field("time_to_peak_h", event.time_to_peak_h);
  field("volume_m3", event.volume_m3);
  field("routed_volume_m3", event.routed_m3);
  field("step_h", event.hydrograph.step_h);
  json.key("values").object();
  for (const Value& each : event_values(report)) field(info(each.quantity).name, each.value);
  json.end().field("warnings", report.warnings).finish();
}

TimeSeries event_series(const Event& event) {
  return {
      .step_h = event.hydrograph.step_h,
      .rows = event.hydrograph.flow_m3s.size(),
      .columns = {{"rain_mm", [&](std::size_t row) { return event.hydrograph.rain_mm[row]; }},
                  {"excess_mm", [&](std::size_t row) { return event.hydrograph.excess_mm[row]; }},
                  {"flow_m3s", [&](std::size_t row) { return event.hydrograph.flow_m3s[row] + event.baseflow_m3s; }},
                  {"direct_m3s", [&](std::size_t row) { return event.hydrograph.flow_m3s[row]; }},
                  {"baseflow_m3s", [&](std::size_t /*row*/) { return event.baseflow_m3s; }}}};
}

}  // namespace spate::cli
