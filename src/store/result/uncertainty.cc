// /uncertainty and /envelope/uncertainty: the bands of the scenarios and of the envelopes.
#include <fmt/format.h>

#include <algorithm>

#include "store/result/parts.hh"

namespace spate::result {
namespace {

std::string band_meaning(const Frame& frame, std::string_view name) {
  const std::string flow = long_name(frame, "peak flow");
  if (name == "expected") return flow + " whose mean AEP over the realisations is this one";
  if (name == "median") return "median over the realisations of the " + flow;
  return fmt::format("{} end of the uncertainty band of the {}", name, flow);
}

std::string index_meaning(std::string_view name) {
  return fmt::format("{}{} share of the variance of the flood", name.ends_with("error") ? "standard error of the " : "",
                     name.starts_with("first") ? "first-order" : "total");
}

/// Adds the group under `parent`, with a band for each of `rows`.
std::function<void(std::size_t, const Band&)> band_writer(const Frame& frame, const Study& study,
                                                          const h5::Group& parent, const h5::Dataset& rows) {
  const Uncertainty& uncertainty = study.uncertainty;
  const h5::Group group = parent.add_group("uncertainty");
  group.set("realisations", static_cast<std::int64_t>(uncertainty.realisations));
  group.set("confidence", uncertainty.confidence);
  group.set("events", static_cast<std::int64_t>(uncertainty.events));
  if (!uncertainty.file.empty()) group.set_text("file", uncertainty.file);
  const h5::Dataset key =
      group.add_scale<std::string>({"key", "", "an uncertain key, or the file of joint sets"}, uncertainty.keys.size());
  key.write(0, uncertainty.keys);
  const h5::Dataset point = group.add_index("point", "point of the curve", curve_aep(study.simulation).size());
  const h5::Dataset realisation = group.add_index("realisation", "number of the realisation", uncertainty.realisations);

  std::vector<h5::Dataset> peaks, curves, indices;
  for (const auto& [name, member] : kBandFloods) {
    const std::string meaning = band_meaning(frame, name);
    peaks.push_back(group.add<double>({fmt::format("peak_{}", name), kFlow, meaning}, {rows, frame.aep}));
    curves.push_back(group.add<double>({fmt::format("curve_{}", name), kFlow, meaning}, {rows, point}));
  }
  for (const auto& [name, member] : kSobolIndices) {
    if (uncertainty.indices)
      indices.push_back(group.add<double>({name, "1", index_meaning(name)}, {rows, key, frame.aep}));
  }
  const h5::Dataset realised = group.add<double>(
      {"realisation_peak", kFlow, long_name(frame, "peak flow in each realisation")}, {rows, realisation, frame.aep});
  return [=](std::size_t row, const Band& band) {
    for (std::size_t i = 0; i < peaks.size(); ++i) {
      peaks[i].write(row, band.peak.*kBandFloods.at(i).second);
      curves[i].write(row, band.curve.*kBandFloods.at(i).second);
    }
    for (std::size_t i = 0; i < indices.size(); ++i) {
      std::vector<double> values(band.indices.size());
      std::ranges::transform(band.indices, values.begin(), kSobolIndices.at(i).second);
      indices[i].write(row, values);
    }
    realised.write(row, band.realisation_peaks);
  };
}

void write_uncertain_values(const h5::Group& group, const Uncertainty& uncertainty) {
  const std::vector<UncertainParameter>& all = uncertainty.parameters;
  const h5::Dataset parameter = group.add_scale<std::string>({"parameter", "", "a key that is not known"}, all.size());
  write_each<std::string>(parameter, [&](std::size_t i) { return all[i].name; });
  for (const auto& each : kAppliedWords) {
    const std::string meaning = fmt::format("1 if its value is the {} on the case's own", each.second);
    write_each<std::int64_t>(group.add<std::int64_t>({fmt::format("is_{}", each.second), "1", meaning}, {parameter}),
                             [&](std::size_t i) { return all[i].applied == each.first ? 1 : 0; });
  }
  std::vector<double> values;
  for (std::size_t point = 0; point < uncertainty.realisations; ++point) {
    for (const UncertainParameter& each : all) values.push_back(each.values[point]);
  }
  group
      .add<double>({"value", "1", "its value in each realisation, in its key's unit"},
                   {group.list("realisation"), parameter})
      .write(0, values);
}

/// `count` bands from `first` on, of a group that has `rows`.
std::vector<Band> read_bands(const h5::Group& group, const ResultHeader& header, std::size_t rows, std::size_t first,
                             std::size_t count) {
  const std::size_t width = header.aep.size(), keys = header.uncertainty.keys.size();
  std::vector<Band> bands(count);
  for (const auto& [name, member] : kBandFloods) {
    const auto values = group.dataset(fmt::format("peak_{}", name), {rows, width}).read<double>(first, count);
    for (std::size_t i = 0; i < count; ++i) bands[i].peak.*member = row_of(values, i, width);
  }
  if (!header.uncertainty.indices) return bands;
  for (Band& band : bands) band.indices.resize(keys * width);
  for (const auto& [name, member] : kSobolIndices) {
    const auto values = group.dataset(name, {rows, keys, width}).read<double>(first, count);
    for (std::size_t i = 0; i < values.size(); ++i)
      bands[i / (keys * width)].indices[i % (keys * width)].*member = values[i];
  }
  return bands;
}

}  // namespace

BandVisitors band_writers(const Frame& frame, const Study& study) {
  if (study.uncertainty.realisations == 0) return {};
  BandVisitors writers{.scenario = band_writer(frame, study, frame.root, frame.scenario)};
  write_uncertain_values(frame.root.group("uncertainty"), study.uncertainty);
  if (!study.envelope) return writers;
  const h5::Group envelope = frame.root.group("envelope");
  writers.envelope = band_writer(frame, study, envelope, envelope.list("other_scenario"));
  return writers;
}

Uncertainty read_uncertainty(const h5::Group& root) {
  if (!root.has("uncertainty")) return {};
  const h5::Group group = root.group("uncertainty");
  return {.realisations = static_cast<std::size_t>(group.get<std::int64_t>("realisations")),
          .confidence = group.get<double>("confidence"),
          .indices = group.has("first_order"),
          .events = static_cast<std::uint64_t>(group.get<std::int64_t>("events")),
          .file = group.has_attribute("file") ? group.get<std::string>("file") : "",
          .keys = group.list("key").read<std::string>()};
}

PartReader bands_reader(const h5::Group& root, const ResultHeader& header) {
  return [group = root.group("uncertainty"), header](std::size_t first, std::span<StoredScenario> scenarios) {
    std::vector<Band> bands = read_bands(group, header, header.scenarios, first, scenarios.size());
    for (std::size_t i = 0; i < bands.size(); ++i) scenarios[i].band = std::move(bands[i]);
  };
}

Band read_envelope_band(const h5::Group& root, const ResultHeader& header, std::size_t number) {
  return read_bands(root.group("envelope").group("uncertainty"), header, header.envelopes, number, 1).front();
}

}  // namespace spate::result
