#include "event_setting.hh"

#include <fmt/format.h>

#include <algorithm>

#include "spate/core/text.hh"
#include "spate/records/quality.hh"
#include "text_table.hh"

namespace spate::cli {

std::string setting_text(const FollowedEvent& followed) {
  const Event& event = followed.event;
  const EventSetting& setting = event.setting.value();
  const ContinuousCatchment& catchment = followed.scenario.continuous.value();
  const bool snowy = !catchment.weather->temperature_c.empty();
  const double storm_mm = value_of(event, Quantity::depth_mm);
  const char* water = snowy ? "rain and snowmelt" : "rain";
  Table table({Table::left("water balance of the event"), {"mm"}});
  table.add({fmt::format("{} in the storm", water), rounded(storm_mm)});
  table.add(
      {fmt::format("{} after it", water), fmt::format("{:.2f}", std::max(setting.balance.water_mm - storm_mm, 0.0))});
  for (const auto& [name, depth_mm] : {std::pair("gain from groundwater", setting.balance.exchange_mm),
                                       {"evaporation", setting.balance.evaporation_mm},
                                       {"flow, before the peak factor", setting.balance.flow_mm},
                                       {"gain of the stores", setting.balance.stored_mm}}) {
    table.add({name, fmt::format("{:.2f}", depth_mm)});
  }
  return fmt::format(
      "The storm is that of {}, with its {} mm scaled to {} mm.\n"
      "It meets the catchment as it was at {}: the soil is {:.0f}% full, and the flow is {} m³/s.\n\n{}",
      time_text(setting.pattern_start), rounded(setting.pattern_mm), rounded(storm_mm), time_text(setting.state_time),
      100 * setting.state.soil_mm / catchment.model.soil_capacity_mm, rounded(event.baseflow_m3s), table.text());
}

std::string continuous_peak_line(const FollowedEvent& followed) {
  const Event& event = followed.event;
  const ContinuousCatchment& catchment = followed.scenario.continuous.value();
  const std::optional<double> hours = averaging_h(catchment);
  const double peak_m3s = value_of(event, Quantity::peak);
  std::string line = fmt::format("{} {} m³/s, in the step that ends {:g} h after the storm starts.\n",
                                 hours ? fmt::format("Highest {} flow", mean_over(*hours)) : "Peak", rounded(peak_m3s),
                                 event.time_to_peak_h);
  if (const std::optional<double>& factor = catchment.instantaneous_factor)
    line += fmt::format("That is {:g} times the step's mean flow of {} m³/s.\n", *factor, rounded(peak_m3s / *factor));
  return line + fmt::format("The flow above that at the start comes to {} m³.\n", rounded(event.volume_m3));
}

void write_setting(JsonWriter& json, const FollowedEvent& followed) {
  const auto& [pattern_start, pattern_mm, state_time, state, balance] = followed.event.setting.value();
  const ContinuousCatchment& catchment = followed.scenario.continuous.value();
  const auto field = [&](std::string_view name, double value) { json.field(name, six_digits(value)); };
  json.field("averaging_h", averaging_h(catchment));
  json.key("pattern").object().field("start", time_text(pattern_start));
  field("depth_mm", pattern_mm);
  json.end().key("state").object().field("time", time_text(state_time));
  field("snow_mm", state.snow_mm);
  field("soil_mm", state.soil_mm);
  field("soil_percent", 100 * state.soil_mm / catchment.model.soil_capacity_mm);
  field("first_delay_store_mm", state.first_delay_mm);
  field("second_delay_store_mm", state.second_delay_mm);
  field("routing_store_mm", state.routing_mm);
  json.end().key("balance").object();
  field("water_mm", balance.water_mm);
  field("exchange_mm", balance.exchange_mm);
  field("evaporation_mm", balance.evaporation_mm);
  field("flow_mm", balance.flow_mm);
  field("stored_mm", balance.stored_mm);
  json.end();
}

}  // namespace spate::cli
