// /samples: the events that are kept whole.
#include <algorithm>
#include <map>
#include <set>

#include "store/result/parts.hh"

namespace spate::result {

PartWriter samples_writer(const Frame& frame, const Study& study) {
  // A sweep may change the number of events, and which values are random.
  std::uint64_t longest = 0;
  std::set<Quantity> quantities;
  const std::size_t count = scenario_count(study);
  for (std::size_t i = 0; i < count; ++i) {
    const Scenario scenario = study.scenario(i);
    longest = std::max(longest, kept_events(scenario.simulation));
    for (const Quantity quantity : reported_quantities(scenario)) quantities.insert(quantity);
  }

  const h5::Group group = frame.root.add_group("samples");
  const std::vector<h5::Dataset> scales{frame.scenario, group.add_index("sample", "kept event", longest)};
  const h5::Dataset event = group.add<std::int64_t>({"event", "1", "number of the event, or -1 for none"}, scales);
  std::map<Quantity, h5::Dataset> arrays;
  for (const Quantity quantity : quantities) {
    const QuantityInfo& about = info(quantity);
    arrays.emplace(quantity,
                   group.add<float>({std::string(about.name), about.units, long_name(frame, about.long_name)}, scales));
  }

  return [event, arrays](std::size_t scenario, const ScenarioResult& result) {
    const Samples& samples = result.samples;
    event.write_start(scenario, std::vector<std::int64_t>(samples.event.begin(), samples.event.end()));
    for (std::size_t i = 0; i < samples.quantities.size(); ++i) {
      arrays.at(samples.quantities[i]).write_start(scenario, samples.values.at(i));
    }
  };
}

}  // namespace spate::result
