// /sensitivity: the floods with one key at a time varied.
#include "store/result/parts.hh"

namespace spate::result {

void write_sensitivity(const Frame& frame, const Study& study, const StudySummary& summary) {
  const Sensitivity& sensitivity = study.sensitivity;
  if (sensitivity.keys.empty()) return;
  const h5::Group group = frame.root.add_group("sensitivity");
  group.set_text("base", label(study, kBaseRun));
  const h5::Dataset key = group.add_scale<std::string>({"key", "", "the key that is varied"}, sensitivity.keys.size());
  const h5::Dataset percent =
      group.add_scale<double>({"percent", "percent", "change of the key"}, sensitivity.percent.size());
  key.write(0, sensitivity.keys);
  percent.write(0, sensitivity.percent);
  const h5::Dataset value = group.add<double>({"value", "1", "the varied value, in its key's unit"}, {key, percent});
  const h5::Dataset reason =
      group.add<std::string>({"out_of_range", "", "why the varied value was not run; empty if it was"}, {key, percent});
  const h5::Dataset peak = group.add<double>({"peak", kFlow, long_name(frame, "peak flow")}, {key, percent, frame.aep});
  const h5::Dataset change = group.add<double>(
      {"peak_change_percent", "percent", "change of the peak flow from the base case"}, {key, percent, frame.aep});

  for (std::size_t row = 0; row < sensitivity.keys.size(); ++row) {
    std::vector<double> values;
    std::vector<std::string> reasons;
    std::vector<double> peaks;
    std::vector<double> changes;
    for (std::size_t step = 0; step < sensitivity.percent.size(); ++step) {
      const Variation& variation = sensitivity.variations[row][step];
      const SensitivityResponse& response = summary.sensitivity[row][step];
      values.push_back(variation.value);
      reasons.push_back(variation.out_of_range);
      peaks.insert(peaks.end(), response.peak_m3s.begin(), response.peak_m3s.end());
      changes.insert(changes.end(), response.peak_change_percent.begin(), response.peak_change_percent.end());
    }
    value.write(row, values);
    reason.write(row, reasons);
    peak.write(row, peaks);
    change.write(row, changes);
  }
}

StoredSensitivity read_sensitivity(const h5::Group& root, const ResultHeader& header) {
  if (!root.has("sensitivity")) return {};
  const h5::Group group = root.group("sensitivity");
  const std::size_t width = header.aep.size();
  StoredSensitivity stored{.base = group.get<std::string>("base"),
                           .base_peak_m3s = root.dataset("peak", {header.scenarios, width}).read<double>(kBaseRun, 1),
                           .keys = group.list("key").read<std::string>(),
                           .percent = group.list("percent").read<double>()};
  const std::size_t keys = stored.keys.size();
  const std::size_t steps = stored.percent.size();
  const auto values = group.dataset("value", {keys, steps}).read<double>();
  const auto reasons = group.dataset("out_of_range", {keys, steps}).read<std::string>();
  const auto peaks = group.dataset("peak", {keys, steps, width}).read<double>();
  const auto changes = group.dataset("peak_change_percent", {keys, steps, width}).read<double>();
  for (std::size_t i = 0; i < values.size(); ++i) {
    stored.variations.push_back({stored.keys[i / steps],
                                 stored.percent[i % steps],
                                 values[i],
                                 reasons[i],
                                 {row_of(peaks, i, width), row_of(changes, i, width)}});
  }
  return stored;
}

}  // namespace spate::result
