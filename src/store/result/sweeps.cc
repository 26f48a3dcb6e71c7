// /sweep: the value of each swept key in each scenario.
#include "store/result/parts.hh"

namespace spate::result {
namespace {

void write_key(const Frame& frame, const h5::Group& group, const Study& study, std::size_t place, std::size_t key) {
  const Sweep& sweep = study.sweeps[place];
  const auto value = [&](std::size_t scenario) -> const SweepValue& {
    return sweep.values[settings(study, scenario)[place]][key];
  };
  const h5::Dataset dataset = add_swept(group, sweep, key, sweep.keys[key], sweep.keys[key], {frame.scenario});
  if (!dataset.holds_text()) {
    write_each<double>(dataset, [&](std::size_t scenario) { return value(scenario).number.value_or(kNan); });
  } else {
    write_each<std::string>(dataset, [&](std::size_t scenario) { return value(scenario).text; });
  }
  dataset.set("sweep", static_cast<std::int64_t>(place));
  dataset.set("settings", static_cast<std::int64_t>(sweep.values.size()));
}

}  // namespace

h5::Dataset add_swept(const h5::Group& group, const Sweep& sweep, std::size_t key, const std::string& name,
                      std::string_view long_name, const std::vector<h5::Dataset>& scales) {
  const std::string units = sweep.units[key].empty() ? "1" : sweep.units[key];
  return is_numeric(sweep, key) ? group.add<double>({name, units, long_name}, scales)
                                : group.add<std::string>({name, "", long_name}, scales);
}

void write_swept(const h5::Dataset& dataset, std::size_t first, const std::vector<SweepValue>& values) {
  std::vector<double> numbers;
  std::vector<std::string> texts;
  for (const SweepValue& value : values) {
    numbers.push_back(value.number.value_or(kNan));
    texts.push_back(value.text);
  }
  dataset.holds_text() ? dataset.write(first, texts) : dataset.write(first, numbers);
}

std::vector<SweepValue> read_swept(const h5::Dataset& dataset, std::size_t first, std::size_t rows) {
  std::vector<SweepValue> values;
  if (dataset.holds_text()) {
    for (const std::string& text : dataset.read<std::string>(first, rows)) values.push_back({std::nullopt, text});
  } else {
    for (const double number : dataset.read<double>(first, rows)) values.push_back({number, ""});
  }
  return values;
}

void write_sweeps(const Frame& frame, const Study& study) {
  if (study.sweeps.empty()) return;
  const h5::Group group = frame.root.add_group("sweep");
  std::vector<std::string> keys;
  for (std::size_t place = 0; place < study.sweeps.size(); ++place) {
    for (std::size_t key = 0; key < study.sweeps[place].keys.size(); ++key) {
      write_key(frame, group, study, place, key);
      keys.push_back(study.sweeps[place].keys[key]);
    }
  }
  group.set_list("keys", keys);
}

std::vector<std::string> read_sweep_keys(const h5::Group& root) {
  return root.has("sweep") ? root.group("sweep").get_list<std::string>("keys") : std::vector<std::string>();
}

PartReader sweeps_reader(const h5::Group& root, const ResultHeader& header) {
  std::vector<h5::Dataset> columns;
  columns.reserve(header.sweep_keys.size());
  for (const std::string& key : header.sweep_keys) {
    columns.push_back(root.group("sweep").dataset(key, {header.scenarios}));
  }
  return [columns](std::size_t first, std::span<StoredScenario> scenarios) {
    for (const h5::Dataset& column : columns) {
      const std::vector<SweepValue> values = read_swept(column, first, scenarios.size());
      for (std::size_t i = 0; i < values.size(); ++i) scenarios[i].swept.push_back(values[i]);
    }
  };
}

}  // namespace spate::result
