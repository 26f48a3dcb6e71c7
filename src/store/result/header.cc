// The root's attributes, /aep, /scenario and /run.
#include "spate/core/text.hh"
#include "spate/core/version.hh"
#include "store/result/parts.hh"

namespace spate::result {
namespace {

Series series_named(const std::string& text) {
  for (const Series series : {Series::annual, Series::partial, Series::conditional}) {
    if (name(series) == text) return series;
  }
  throw h5::Error("the series \"" + text + "\" is unknown");
}

Warnings read_warnings(const h5::Group& root) {
  const auto lines = root.get_list<std::string>("warnings");
  std::vector<std::string> codes;
  if (root.has_attribute("warning_codes")) codes = root.get_list<std::string>("warning_codes");
  if (codes.size() != lines.size()) codes.assign(lines.size(), std::string(kUncoded));
  Warnings warnings;
  for (std::size_t i = 0; i < lines.size(); ++i) warnings.add(codes[i], "", lines[i]);
  return warnings;
}

}  // namespace

Frame write_header(const h5::Group& root, const Case& input) {
  const Study& study = input.study;
  const Simulation& simulation = study.simulation;
  root.set("format_version", kResultFormatVersion);
  root.set_text("spate_version", version());
  root.set_text("title", study.title);
  root.set_text("series", name(simulation.series));
  root.set_text("sampling", name(simulation.sampling));
  root.set("seed", simulation.seed);
  if (simulation.series == Series::partial) root.set("events_per_year", simulation.events_per_year);
  if (simulation.clustering != 0) root.set("clustering", simulation.clustering);
  if (simulation.tolerance_percent) root.set("tolerance_percent", *simulation.tolerance_percent);
  root.set_text("case", input.text);

  std::vector<std::string> paths;
  std::vector<std::string> hashes;
  for (const InputFile& file : input.files) {
    paths.push_back(file.path);
    hashes.push_back(file.sha256);
  }
  root.set_list("input_files", paths);
  root.set_list("input_sha256", hashes);

  Frame frame{root, root.add_scale<std::string>({"scenario", "", "label of the scenario"}, scenario_count(study)),
              root.add_scale<double>({"aep", "1", "annual exceedance probability"}, simulation.aep.size())};
  write_each<std::string>(frame.scenario, [&](std::size_t scenario) { return label(study, scenario); });
  frame.aep.write(0, simulation.aep);
  return frame;
}

void write_ending(const h5::Group& root, const Warnings& warnings, const RunRecord& run) {
  std::vector<std::string> codes;
  for (const Diagnostic& warning : warnings.values()) codes.push_back(warning.code());
  root.set_list("warnings", warnings);
  if (!codes.empty()) root.set_list("warning_codes", codes);
  const h5::Group group = root.add_group("run");
  group.set("ranks", run.ranks);
  group.set("wall_time_s", run.wall_time_s);
  group.set("vector_target", run.vector_target);
  group.set("events_per_second", run.events_per_second);
}

ResultHeader read_header(const h5::Group& root) {
  const h5::Group run = root.group("run");
  ResultHeader header{.spate_version = root.get<std::string>("spate_version"),
                      .title = root.get<std::string>("title"),
                      .series = series_named(root.get<std::string>("series")),
                      .sampling = root.get<std::string>("sampling"),
                      .seed = root.get<std::uint64_t>("seed"),
                      .aep = root.list("aep").read<double>(),
                      .scenarios = root.list("scenario").shape().at(0),
                      .sweep_keys = read_sweep_keys(root),
                      .warnings = read_warnings(root),
                      .run = {.ranks = run.get<std::int64_t>("ranks"),
                              .wall_time_s = run.get<double>("wall_time_s"),
                              .vector_target = run.get<std::string>("vector_target"),
                              .events_per_second = run.get<double>("events_per_second")},
                      .outputs = stored_outputs(root),
                      .model_fit = read_model_fit(root),
                      .uncertainty = read_uncertainty(root)};
  if (root.has_attribute("flow_kind")) header.flow_kind = printable(root.get<std::string>("flow_kind"));
  if (root.has("envelope")) {
    header.envelope_key = root.group("envelope").get<std::string>("key");
    header.envelopes = root.group("envelope").list("other_scenario").shape().at(0);
  }
  return header;
}

}  // namespace spate::result
