// /observed: the observed peaks, their fit with its limits, and how far each scenario lies outside those.
#include "store/result/parts.hh"

namespace spate::result {
namespace {

void write_series(const Frame& frame, const h5::Group& group, const Observed& observed) {
  const h5::Dataset each = group.add_index("observation", "place of the peak", observed.peak_m3s.size());
  group.add<std::int64_t>({"year", "1", "year of the peak, or -1"}, {each}).write(0, observed.year);
  group.add<double>({"peak", kFlow, long_name(frame, "observed annual peak flow")}, {each}).write(0, observed.peak_m3s);
  group.add<double>({"plotting_position", "1", "annual exceedance probability by rank"}, {each})
      .write(0, observed.plotting_position);
}

void write_fit(const h5::Group& group, const Observed& observed) {
  group.set_text("distribution", observed.distribution);
  group.set_text("method", observed.method);
  group.set("zero_probability", observed.zero_probability);
  group.set("confidence", observed.confidence);
  group.set("resamples", observed.resamples);
  const h5::Dataset each = group.add_index("parameter", "place of the parameter", observed.parameters.size());
  group.add<std::string>({"parameter_name", "", "name of the parameter"}, {each}).write(0, observed.parameter_names);
  group.add<double>({"parameters", "1", "parameters, for peaks in m3 s-1"}, {each}).write(0, observed.parameters);
}

void write_limits(const h5::Group& group, const std::string& name, const h5::Dataset& scale, const Estimates& limits) {
  group.add<double>({name, kFlow, "peak flow of the fit to the observed peaks"}, {scale}).write(0, limits.value);
  group.add<double>({name + "_lower", kFlow, "lower confidence limit of the fit"}, {scale}).write(0, limits.lower);
  group.add<double>({name + "_upper", kFlow, "upper confidence limit of the fit"}, {scale}).write(0, limits.upper);
}

}  // namespace

PartWriter observed_writer(const Frame& frame, const Observed& observed) {
  const h5::Group group = frame.root.add_group("observed");
  group.set_text("file", observed.file);
  write_series(frame, group, observed);
  write_fit(group, observed);
  write_limits(group, "quantiles", frame.aep, observed.quantiles_m3s);
  // xarray finds dimensions in a group's parents only, so /curve/point is repeated here.
  const h5::Dataset point = group.add_index("point", "point of the curve", observed.curve_aep.size());
  group.add<double>({"curve_aep", "1", "annual exceedance probability"}, {point}).write(0, observed.curve_aep);
  write_limits(group, "curve", point, observed.curve_m3s);

  constexpr std::string_view kMeaning = "simulated peak flow less the limit that it passes; 0 within the limits";
  const h5::Dataset outside = group.add<double>({"outside", kFlow, kMeaning}, {frame.scenario, frame.aep});
  const h5::Dataset curve_outside = group.add<double>({"curve_outside", kFlow, kMeaning}, {frame.scenario, point});
  return [=](std::size_t scenario, const ScenarioResult& result) {
    outside.write(scenario, outside_limits(converged_floods(result.peak_m3s), observed.quantiles_m3s));
    curve_outside.write(scenario, outside_limits(result.curve_peak_m3s, observed.curve_m3s));
  };
}

Observed read_observed(const h5::Group& root, const ResultHeader& header) {
  const h5::Group group = root.group("observed");
  const h5::Shape peaks = group.list("observation").shape();
  const h5::Shape parameters = group.list("parameter").shape();
  const h5::Shape points = group.list("point").shape();
  return {.file = group.get<std::string>("file"),
          .year = group.dataset("year", peaks).read<std::int64_t>(),
          .peak_m3s = group.dataset("peak", peaks).read<double>(),
          .plotting_position = group.dataset("plotting_position", peaks).read<double>(),
          .distribution = group.get<std::string>("distribution"),
          .method = group.get<std::string>("method"),
          .parameter_names = group.dataset("parameter_name", parameters).read<std::string>(),
          .parameters = group.dataset("parameters", parameters).read<double>(),
          .zero_probability = group.get<double>("zero_probability"),
          .confidence = group.get<double>("confidence"),
          .resamples = group.get<std::uint64_t>("resamples"),
          .quantiles_m3s = read(open_estimates(group, "quantiles", {header.aep.size()}), 0, header.aep.size()),
          .curve_aep = group.dataset("curve_aep", points).read<double>(),
          .curve_m3s = read(open_estimates(group, "curve", points), 0, points.at(0))};
}

PartReader outside_reader(const h5::Group& root, const ResultHeader& header) {
  const h5::Group group = root.group("observed");
  const std::size_t aeps = header.aep.size();
  const std::size_t points = group.list("point").shape().at(0);
  const h5::Dataset outside = group.dataset("outside", {header.scenarios, aeps});
  const h5::Dataset curve_outside = group.dataset("curve_outside", {header.scenarios, points});
  return [=](std::size_t first, std::span<StoredScenario> scenarios) {
    const auto at_aeps = outside.read<double>(first, scenarios.size());
    const auto at_points = curve_outside.read<double>(first, scenarios.size());
    for (std::size_t i = 0; i < scenarios.size(); ++i) {
      scenarios[i].outside_m3s = row_of(at_aeps, i, aeps);
      scenarios[i].curve_outside_m3s = row_of(at_points, i, points);
    }
  };
}

}  // namespace spate::result
