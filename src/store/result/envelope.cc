// /envelope: the largest flood over one sweep.
#include <algorithm>

#include "store/result/parts.hh"

namespace spate::result {

EnvelopeWriter envelope_writer(const Frame& frame, const Study& study) {
  if (!study.envelope) return {};
  const Sweep& sweep = study.sweeps[*study.envelope];
  const h5::Group group = frame.root.add_group("envelope");
  group.set_text("key", sweep.keys.front());
  const h5::Dataset other = group.add_scale<std::string>({"other_scenario", "", "label of the other sweeps' settings"},
                                                         envelope_count(study));
  const std::vector<h5::Dataset> scales{other, frame.aep};
  const EstimateArrays peak =
      add_estimates(group, {"peak", kFlow, long_name(frame, "largest peak flow over the sweep")}, scales);
  const std::string meaning = "the " + sweep.keys.front() + " that gives the largest peak";
  const h5::Dataset critical = add_swept(group, sweep, 0, "critical", meaning, scales);
  const h5::Dataset scenario =
      group.add<std::int64_t>({"critical_scenario", "1", "number of the scenario with the largest peak"}, scales);
  const h5::Dataset at_end =
      group.add<std::int64_t>({"at_end", "1", "1 if the critical value is at an end of the sweep"}, scales);
  return [=](std::size_t row, const Envelope& envelope) {
    other.write<std::string>(row, {envelope.label});
    write(peak, row, envelope.peak_m3s);
    write_swept(critical, row, envelope.critical);
    scenario.write(row, envelope.critical_scenario);
    at_end.write(row, envelope.at_end);
  };
}

std::vector<Envelope> read_envelopes(const h5::Group& root, const ResultHeader& header, std::size_t first) {
  const h5::Group group = root.group("envelope");
  const std::size_t rows = std::min(kBatch, header.envelopes - first);
  const std::size_t width = header.aep.size();
  const h5::Shape shape{header.envelopes, width};
  const auto labels = group.list("other_scenario").read<std::string>(first, rows);
  const Estimates peaks = read(open_estimates(group, "peak", shape), first, rows);
  const auto critical = read_swept(group.dataset("critical", shape), first, rows);
  const auto scenarios = group.dataset("critical_scenario", shape).read<std::int64_t>(first, rows);
  const auto at_end = group.dataset("at_end", shape).read<std::int64_t>(first, rows);
  std::vector<Envelope> envelopes;
  envelopes.reserve(rows);
  for (std::size_t i = 0; i < rows; ++i) {
    envelopes.push_back({labels[i], row_of(peaks, i, width), row_of(critical, i, width), row_of(scenarios, i, width),
                         row_of(at_end, i, width)});
  }
  return envelopes;
}

}  // namespace spate::result
