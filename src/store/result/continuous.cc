// /continuous: a soil model's run over its record, beside the gauge.
#include "store/result/parts.hh"

namespace spate::result {
namespace {

constexpr std::string_view kUnixTime = "seconds since 1970-01-01 00:00:00";

void write_model(const h5::Group& group, const ContinuousCatchment& catchment) {
  group.set("step_h", step_h(*catchment.weather));
  group.set("peak_factor", catchment.peak_factor);
  group.set("event_factor", catchment.event_factor);
  if (catchment.instantaneous_factor) group.set("instantaneous_factor", *catchment.instantaneous_factor);
  std::vector<std::string> names;
  std::vector<double> values;
  for (const auto& [value, input, of_snow, of_climate] : schema::kSoilParameters) {
    if (of_snow && catchment.weather->temperature_c.empty()) continue;
    if (of_climate && catchment.model.*value == input.fallback) continue;
    names.emplace_back(input.key);
    values.push_back(catchment.model.*value);
  }
  const h5::Dataset each = group.add_index("parameter", "place of the parameter", names.size());
  group.add<std::string>({"parameter_name", "", "key of the parameter"}, {each}).write(0, names);
  group.add<double>({"parameters", "1", "parameters, in their keys' units"}, {each}).write(0, values);
}

/// SOURCE_time, SOURCE_peak and SOURCE_aep, along SOURCE_flood.
void write_plotted(const h5::Group& group, const std::string& source, const std::string& meaning,
                   const std::vector<PlottedFlood>& floods) {
  if (floods.empty()) return;
  const h5::Dataset each = group.add_index(source + "_flood", "place of the flood, the highest first", floods.size());
  write_each<std::int64_t>(group.add<std::int64_t>({source + "_time", kUnixTime, "end of its highest step"}, {each}),
                           [&](std::size_t i) { return floods[i].time.time_since_epoch().count(); });
  write_each<double>(group.add<double>({source + "_peak", kFlow, meaning}, {each}),
                     [&](std::size_t i) { return floods[i].peak_m3s; });
  write_each<double>(group.add<double>({source + "_aep", "1", "annual exceedance probability by rank"}, {each}),
                     [&](std::size_t i) { return floods[i].aep; });
}

void write_gauged_years(const h5::Group& group, const ContinuousCheck& check) {
  group.set("gauged_years", check.gauged_years);
  for (const auto& [name, score] : kEfficiencyScores) group.set(name, check.efficiency.*score);
  const h5::Dataset time =
      group.add_scale<std::int64_t>({"time", kUnixTime, "end of the step"}, check.gauged_m3s.size());
  write_each<std::int64_t>(time, [&](std::size_t i) {
    return (check.first_end + check.step * static_cast<std::int64_t>(i)).time_since_epoch().count();
  });
  group.add<float>({"gauged_flow", kFlow, "gauged mean flow of the step"}, {time}).write(0, check.gauged_m3s);
  group.add<float>({"modelled_flow", kFlow, "modelled mean flow of the step, without the factors"}, {time})
      .write(0, check.modelled_m3s);
}

}  // namespace

void write_continuous(const Frame& frame, const ContinuousCatchment& catchment, const ContinuousCheck& check) {
  const h5::Group group = frame.root.add_group("continuous");
  const std::string flow = flow_kind(averaging_h(catchment)) + " flow";
  write_model(group, catchment);
  write_plotted(group, "modelled", "annual maximum " + flow + " of the continuous run", check.modelled_maxima);
  write_plotted(group, "gauged", flow + " of a gauged flood", check.gauged_floods);
  if (!check.gauged_m3s.empty()) write_gauged_years(group, check);
}

std::optional<StoredModelFit> read_model_fit(const h5::Group& root) {
  if (!root.has("continuous") || !root.group("continuous").has_attribute("gauged_years")) return std::nullopt;
  const h5::Group group = root.group("continuous");
  StoredModelFit fit{.gauged_years = group.get<double>("gauged_years")};
  for (const auto& [name, score] : kEfficiencyScores) fit.efficiency.*score = group.get<double>(name);
  return fit;
}

}  // namespace spate::result
