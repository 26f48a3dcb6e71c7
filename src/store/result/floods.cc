// Each output at the design AEPs, at the root, and its whole curve in /curve.
#include "store/result/parts.hh"

namespace spate::result {
namespace {

std::string meaning_of(const Frame& frame, const Output& output, Series series) {
  const std::string meaning = long_name(frame, output.meaning);
  return series == Series::conditional ? "mean " + meaning + " of the storms with this AEP" : meaning;
}

}  // namespace

EstimateArrays add_estimates(const h5::Group& group, const h5::Description& what,
                             const std::vector<h5::Dataset>& scales) {
  const auto add = [&](const std::string& suffix, const std::string& prefix) {
    return group.add<double>({what.name + suffix, what.units, prefix + std::string(what.long_name)}, scales);
  };
  return {add("", ""), add("_lower", "lower end of the 95% sampling interval of the "),
          add("_upper", "upper end of the 95% sampling interval of the ")};
}

void write(const EstimateArrays& arrays, std::size_t scenario, const Estimates& estimates) {
  arrays.value.write(scenario, estimates.value);
  arrays.lower.write(scenario, estimates.lower);
  arrays.upper.write(scenario, estimates.upper);
}

EstimateArrays open_estimates(const h5::Group& group, const std::string& name, const h5::Shape& shape) {
  return {group.dataset(name, shape), group.dataset(name + "_lower", shape), group.dataset(name + "_upper", shape)};
}

Estimates read(const EstimateArrays& arrays, std::size_t first, std::size_t rows) {
  return {arrays.value.read<double>(first, rows), arrays.lower.read<double>(first, rows),
          arrays.upper.read<double>(first, rows)};
}

Estimates row_of(const Estimates& batch, std::size_t row, std::size_t width) {
  return {row_of(batch.value, row, width), row_of(batch.lower, row, width), row_of(batch.upper, row, width)};
}

PartWriter floods_writer(const Frame& frame, Series series) {
  const bool conditional = series == Series::conditional;
  std::vector<std::pair<std::string, EstimateArrays>> outputs;
  for (const Output& output : declared_outputs()) {
    outputs.emplace_back(
        output.label(),
        add_estimates(frame.root, {output.label(), output.unit.stored, meaning_of(frame, output, series)},
                      {frame.scenario, frame.aep}));
  }
  const h5::Dataset events = frame.root.add<std::int64_t>(
      {"events", "1", conditional ? "events simulated at each AEP" : "events simulated"}, {frame.scenario});
  const h5::Dataset detail =
      conditional
          ? frame.root.add<double>({"peak_sd", kFlow, "standard deviation of the peaks"}, {frame.scenario, frame.aep})
          : frame.root.add<std::int64_t>({"peak_event", "1", "an event with nearly this peak, or -1"},
                                         {frame.scenario, frame.aep});
  return [=](std::size_t scenario, const ScenarioResult& result) {
    for (const auto& [label, arrays] : outputs) {
      if (has_output(result, label)) write(arrays, scenario, output_estimates(result, label));
    }
    events.write<std::int64_t>(scenario, {static_cast<std::int64_t>(result.events)});
    if (conditional) {
      detail.write(scenario, result.peak_sd_m3s);
    } else {
      detail.write(scenario, result.peak_event);
    }
  };
}

std::function<Estimates(std::size_t)> written_peaks(const Frame& frame) {
  const h5::Shape shape{frame.scenario.shape().at(0), frame.aep.shape().at(0)};
  return [arrays = open_estimates(frame.root, peak_output().label(), shape)](std::size_t scenario) {
    return read(arrays, scenario, 1);
  };
}

std::vector<Output> stored_outputs(const h5::Group& root) {
  std::vector<Output> outputs;
  for (const Output& output : declared_outputs()) {
    const bool in_every_result = has_output(StoredScenario(), output.label());
    if (in_every_result || root.has(output.label())) outputs.push_back(output);
  }
  return outputs;
}

PartReader floods_reader(const h5::Group& root, const ResultHeader& header) {
  const bool conditional = header.series == Series::conditional;
  const std::size_t width = header.aep.size();
  const h5::Shape shape{header.scenarios, width};
  const h5::Dataset label = root.list("scenario");
  const h5::Dataset events = root.dataset("events", {header.scenarios});
  std::vector<std::pair<std::string, EstimateArrays>> outputs;
  outputs.reserve(header.outputs.size());
  for (const Output& output : header.outputs) {
    outputs.emplace_back(output.label(), open_estimates(root, output.label(), shape));
  }
  const h5::Dataset detail = root.dataset(conditional ? "peak_sd" : "peak_event", shape);
  return [=](std::size_t first, std::span<StoredScenario> scenarios) {
    const std::size_t rows = scenarios.size();
    const auto labels = label.read<std::string>(first, rows);
    const auto counts = events.read<std::int64_t>(first, rows);
    for (const auto& [name, arrays] : outputs) {
      const Estimates batch = read(arrays, first, rows);
      for (std::size_t i = 0; i < rows; ++i) add_output(scenarios[i], name) = row_of(batch, i, width);
    }
    const auto spreads = conditional ? detail.read<double>(first, rows) : std::vector<double>();
    const auto examples = conditional ? std::vector<std::int64_t>() : detail.read<std::int64_t>(first, rows);
    for (std::size_t i = 0; i < rows; ++i) {
      scenarios[i].label = labels[i];
      scenarios[i].events = counts[i];
      scenarios[i].peak_sd_m3s = row_of(spreads, i, conditional ? width : 0);
      scenarios[i].peak_event = row_of(examples, i, conditional ? 0 : width);
    }
  };
}

PartWriter curve_writer(const Frame& frame, const Simulation& simulation) {
  const h5::Group group = frame.root.add_group("curve");
  const std::vector<double> aep = curve_aep(simulation);
  // Were /curve/aep itself the scale, xarray would refuse the tree for having two dimensions of that name.
  const h5::Dataset point = group.add_index("point", "point of the curve", aep.size());
  group.add<double>({"aep", "1", "annual exceedance probability"}, {point}).write(0, aep);
  const std::vector<h5::Dataset> scales{frame.scenario, point};
  const Output& first = peak_output();
  const EstimateArrays peak =
      add_estimates(group, {first.label(), first.unit.stored, meaning_of(frame, first, simulation.series)}, scales);
  std::vector<std::pair<std::string, h5::Dataset>> curves{{first.label(), peak.value}};
  for (const Output& output : declared_outputs().subspan(1)) {
    curves.emplace_back(
        output.label(),
        group.add<double>({output.label(), output.unit.stored, meaning_of(frame, output, simulation.series)}, scales));
  }
  return [=](std::size_t scenario, const ScenarioResult& result) {
    for (const auto& [label, array] : curves) {
      if (has_output(result, label)) array.write(scenario, output_curve(result, label));
    }
    peak.lower.write_start(scenario, result.curve_peak_lower_m3s);
    peak.upper.write_start(scenario, result.curve_peak_upper_m3s);
  };
}

StoredCurve read_curve(const h5::Group& root, const ResultHeader& header, std::size_t scenario) {
  const h5::Group group = root.group("curve");
  const std::vector<double> aep = group.list("aep").read<double>();
  return {aep, group.dataset("peak", {header.scenarios, aep.size()}).read<double>(scenario, 1)};
}

}  // namespace spate::result
