// spate event
#include "spate/workflows/event.hh"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "command.hh"
#include "event_setting.hh"
#include "inputs.hh"
#include "interrupt.hh"
#include "json.hh"
#include "mean_flows.hh"
#include "readings.hh"
#include "spate/core/units.hh"
#include "text_table.hh"

namespace spate::cli {
namespace {

EventOptions event_options(const Arguments& arguments) {
  const int forms = int{arguments.has("--aep")} + int{arguments.has("--rain")} + int{arguments.has("--replay")};
  if (forms != 1) {
    throw InputError(forms > 1 ? fault::kConflict : fault::kMissing, "",
                     fmt::format("give {}one of --aep P (a design storm), --rain FILE (recorded rain) and --replay N "
                                 "(an event of a run); see `spate event --help`",
                                 forms > 1 ? "only " : ""));
  }
  refuse_without(arguments, "--aep", {"--duration-h"});
  refuse_without(arguments, "--rain",
                 {"--rain-column", "--rain-unit", "--rain-step-h", "--time-unit", "--date-order", "--rain-kind",
                  "--station", "--where"});
  EventOptions options{.scenario = text_option(arguments, "--scenario"),
                       .step_h = number_option(arguments, kStepOption),
                       .rows_wanted = arguments.has("--output")};
  if (const auto aep = number_option(arguments, kAepOption)) {
    options.storm = DesignStorm{*aep, number_option(arguments, duration_option())};
  } else if (const auto text = text_option(arguments, "--replay")) {
    const std::optional<std::uint64_t> number = whole_number(*text);
    options.storm = number ? ReplayedStorm{*number} : ReplayedStorm{*text};
  } else {
    options.storm =
        StormFromFile{arguments.one("--rain"),
                      {.column = text_option(arguments, "--rain-column"),
                       .unit = word_option(arguments, "--rain-unit", parse_rain_unit, kRainUnits),
                       .time_unit_h = word_option(arguments, "--time-unit", parse_time_unit, "h, min, s or d"),
                       .step_h = number_option(arguments, kRainStepOption),
                       .date_order = date_order_option(arguments),
                       .kind = rain_kind_option(arguments),
                       .rows = row_choice(arguments)}};
  }
  return options;
}

std::string storm_line(const DesignStorm& storm, const FollowedEvent& /*followed*/) {
  return fmt::format("Design storm of AEP {:g}, with random parameters at their medians", storm.aep);
}

std::string storm_line(const ReplayedStorm& storm, const FollowedEvent& followed) {
  const Simulation& simulation = followed.scenario.simulation;
  const auto number = std::get<std::uint64_t>(storm.number);
  const std::uint64_t rains = rains_per_storm(simulation);
  std::string line = fmt::format("Event {} of the {} series with {} sampling and seed {}", number,
                                 name(simulation.series), name(simulation.sampling), simulation.seed);
  if (simulation.series != Series::conditional) return line;
  return line + fmt::format(": storm {} at AEP {:g}", number / rains, simulation.aep[number % rains]);
}

std::string storm_line(const StormFromFile& storm, const FollowedEvent& followed) {
  const RainFile& file = followed.rain.value();
  return fmt::format("Rain of {} ({}), {} of {:g} h, with random parameters at their medians", storm.path.string(),
                     fmt::join(file.columns, ", "), counted(static_cast<double>(file.rain.depth_mm[0].size()), "step"),
                     file.rain.step_h);
}

std::string value_table(const FollowedEvent& followed) {
  constexpr std::array kOrigins{"fixed", "median", "drawn", "derived"};  // in the order of ValueOrigin
  Table table({Table::left("quantity"), {"value"}, Table::left("unit"), Table::left("origin"), Table::left("meaning")});
  for (const auto& [quantity, value, origin] : followed.values) {
    if (quantity == Quantity::peak || quantity == Quantity::excess_mm) continue;  // these follow
    const QuantityInfo& about = info(quantity);
    const bool whole = quantity == Quantity::pattern_row || quantity == Quantity::pulses ||
                       quantity == Quantity::pattern_storm || quantity == Quantity::state_storm;
    table.add({std::string(about.name), whole ? fmt::format("{:.0f}", value) : rounded(value),
               std::string(about.units == "1" ? "" : about.units), kOrigins.at(static_cast<std::size_t>(origin)),
               std::string(about.long_name)});
  }
  return table.text();
}

std::string balance_table(const FollowedEvent& followed) {
  const Event& event = followed.event;
  const double m3 = m3_per_mm(followed.scenario.catchment.area_km2);
  const double rain_mm = value_of(event, Quantity::depth_mm);
  Table table({Table::left("water balance"), {"mm"}, {"m³"}, {"of the rain"}});
  const auto add = [&](const char* name, double mm) {
    table.add({name, rounded(mm), rounded(mm * m3), rain_mm > 0 ? fmt::format("{:.1f}%", 100 * mm / rain_mm) : "-"});
  };
  add("rain", rain_mm);
  add("loss", followed.loss_mm);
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

void print_event(const Console& console, const EventOptions& options, const FollowedEvent& followed) {
  const std::string storm = std::visit([&](const auto& each) { return storm_line(each, followed); }, options.storm);
  console.print(fmt::format("{}{}\n{}\n{}\n{}\n{}", title_lines(followed.title, followed.chosen), printable(storm),
                            reading_lines(followed.readings), value_table(followed),
                            followed.event.setting ? setting_text(followed) : balance_table(followed),
                            followed.event.setting ? continuous_peak_line(followed) : peak_line(followed.event)));
  if (std::holds_alternative<DesignStorm>(options.storm)) {
    console.print("The AEP is that of the rain. `spate run` finds the flood with that AEP.\n");
  }
}

void print_event_json(const Console& console, const EventOptions& options, const FollowedEvent& followed) {
  const Event& event = followed.event;
  JsonWriter json(console);
  json.field("title", followed.title);
  json.field("scenario", followed.chosen.number).field("label", followed.chosen.label);
  if (const auto* design = std::get_if<DesignStorm>(&options.storm)) json.field("aep", design->aep);
  if (const auto* replayed = std::get_if<ReplayedStorm>(&options.storm)) {
    json.field("event", std::get<std::uint64_t>(replayed->number));
  }
  const auto field = [&](std::string_view name, double value) { json.field(name, six_digits(value)); };
  field("duration_h", value_of(event, Quantity::duration_h));
  field("depth_mm", value_of(event, Quantity::depth_mm));
  field("loss_mm", followed.loss_mm);
  field("excess_mm", value_of(event, Quantity::excess_mm));
  field("peak_m3s", value_of(event, Quantity::peak));
  field("baseflow_m3s", event.baseflow_m3s);
  field("time_to_peak_h", event.time_to_peak_h);
  field("volume_m3", event.volume_m3);
  field("routed_volume_m3", event.routed_m3);
  field("step_h", event.hydrograph.step_h);
  json.key("values").object();
  for (const EventValue& each : followed.values) field(info(each.quantity).name, each.value);
  json.end();
  if (event.setting) write_setting(json, followed);
  write_readings(json, followed.readings);
  json.field("warnings", followed.warnings).finish();
}

std::string event_csv(const Event& event) {
  const auto& series = event.hydrograph;
  std::string text = "time_h,rain_mm,excess_mm,flow_m3s,direct_m3s,baseflow_m3s\n";
  for (std::size_t i = 0; i < series.flow_m3s.size(); ++i) {
    const double direct_m3s = std::max(series.flow_m3s[i], 0.0);  // a soil model's flow may fall below its start
    const double flow_m3s = series.flow_m3s[i] + event.baseflow_m3s;
    text += fmt::format("{:.10g},{:.6g},{:.6g},{:.6g},{:.6g},{:.6g}\n", static_cast<double>(i) * series.step_h,
                        series.rain_mm[i], series.excess_mm[i], flow_m3s, direct_m3s,
                        std::min(event.baseflow_m3s, flow_m3s));
  }
  return text;
}

int event_action(const Arguments& arguments, const Console& console) {
  const EventOptions options = event_options(arguments);
  const FollowedEvent followed = follow_event(case_document(arguments, "CASE"), options);
  if (options.rows_wanted)
    write_texts({{arguments.one("--output"), with_flow_kind(event_csv(followed.event), followed.scenario)}},
                followed.inputs, remove_draft_on_signal());
  console.json() ? print_event_json(console, options, followed) : print_event(console, options, followed);
  return console.conclude(followed.warnings);
}

}  // namespace

Command event_command() {
  constexpr auto kValue = Option::Kind::value;
  return {"event",
          "Follow one storm: a design storm, recorded rain, or an event of a run",
          "  spate event inputs/wisla.toml --aep 0.01 --duration-h 24 -o flood.csv\n"
          "  spate event inputs/wisla.toml --rain storm.csv\n"
          "  spate event inputs/wisla-scenarios.toml --replay 4711 --scenario 2",
          {case_option(),
           {kValue, "--aep", "P", "A design storm whose rain has this AEP"},
           {kValue, "--duration-h", "D", "Its duration; by default the case's median"},
           {kValue, "--replay", "N", "Event N of a run of the case, as `run` and `show` list it"},
           {kValue, "--rain", "FILE", "Recorded rain: times, and a column of rain or one for each gauge"},
           sheet_option({"--rain"}),
           {kValue, "--rain-column", "NAME", "The column of rain, if there are several"},
           {kValue, "--rain-unit", "UNIT", std::string(kRainUnits) + ", if the file does not say"},
           rain_kind_option(),
           station_option(),
           where_option(),
           {kValue, "--rain-step-h", "H", "The step of a file without times"},
           {kValue, "--time-unit", "UNIT", "h, min, s or d, for times in numbers whose heading has no unit"},
           date_order_option(),
           scenario_option(),
           set_option(),
           {kValue, "-o,--output", "FILE.csv", "Write rain, excess and flow over time"},
           {kValue, "--step-h", "H", "The step of that file; by default a round one that shows the peak"}},
          event_action};
}

}  // namespace spate::cli
