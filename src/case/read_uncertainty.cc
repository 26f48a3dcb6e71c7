// [uncertainty], and the values that its samples give the uncertain keys.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "case/uncertain_entries.hh"
#include "case/uncertainty.hh"
#include "spate/core/text.hh"
#include "spate/stats/sobol.hh"

namespace spate::case_file {
namespace {

constexpr std::size_t kMostUncertainKeys = 100;
constexpr double kMostUncertaintyRuns = 1e7;

/// With the control's correction, they give a band to within about 1%: see docs/uncertainty.md.
constexpr std::uint64_t kUsualRealisationEvents = 16'384;

/// The file of sets takes the first coordinate, so that realisations with one set follow each other and share its
/// tables.
void draw_samples(UncertainKeys& uncertain, const ParameterSetsFile* file, std::uint64_t seed) {
  const Uncertainty& summary = uncertain.summary;
  const std::size_t draws = summary.keys.size(), samples = summary.indices ? 2 : 1;
  const auto ranks = sobol_ranks(samples * draws, summary.realisations, seed);
  for (std::size_t k = 0; k < uncertain.keys.size(); ++k) {
    UncertainKey& key = uncertain.keys[k];
    const std::size_t coordinate = file == nullptr ? key.draw : (key.draw + 1) % draws;
    for (std::size_t sample = 0; sample < samples; ++sample) {
      std::vector<double>& values = key.values.emplace_back();
      for (const std::uint32_t rank : ranks[sample * draws + coordinate]) {
        const double p = (rank + 0.5) / static_cast<double>(summary.realisations);
        values.push_back(
            key.distribution
                ? quantile(*key.distribution, p)
                : file->columns[k].values[static_cast<std::size_t>(p * static_cast<double>(file->places.size()))]);
      }
    }
  }
}

void check_size(const Section& section, const Uncertainty& summary, std::size_t scenarios, std::size_t sets) {
  constexpr double kFewestOutside = 2;  // at each end of the band
  const double runs = static_cast<double>(runs_per_scenario(summary)) * static_cast<double>(scenarios);
  if (runs > kMostUncertaintyRuns) {
    section.problem(fault::kTooLarge, "realisations",
                    fmt::format("the band takes {} in all; the limit is {}, so ask for fewer realisations or "
                                "scenarios{}",
                                counted(runs, "run"), counted(kMostUncertaintyRuns, "run"),
                                summary.indices ? ", or no indices" : ""));
  }
  const double needed = std::round(2 * kFewestOutside / (1 - summary.confidence));
  const std::size_t different =
      summary.keys.size() == 1 && sets > 0 ? std::min(sets, summary.realisations) : summary.realisations;
  if (static_cast<double>(different) < needed) {
    section.warn(
        "few-realisations", "realisations",
        fmt::format("the ends of a {:g}% band rest on one or two of {}; give {} or more", 100 * summary.confidence,
                    counted(static_cast<double>(different), different == sets ? "set" : "realisation"), needed));
  }
  if (summary.realisations < sets) {
    section.warn("sets-left-out", "realisations",
                 fmt::format("uses only {} of the file's {} sets, evenly spaced; raise it to use all",
                             summary.realisations, sets));
  }
}

/// The entries come first here, as the case has them, and then the columns.
void describe_parameters(UncertainKeys& uncertain) {
  std::vector<UncertainParameter>& parameters = uncertain.summary.parameters;
  for (const bool entries : {true, false}) {
    for (const UncertainKey& key : uncertain.keys) {
      if (key.distribution.has_value() != entries) continue;
      const bool is_twin = std::ranges::count(parameters, key.path, &UncertainParameter::name) > 0;
      parameters.push_back({key.path + (is_twin ? " in the sets" : ""), key.applied, key.values.front()});
    }
  }
}

bool has_misplaced_entry(const Node& table, Report& report) {
  for (const NodePtr& node : table.children) {
    if (!is<Table>(*node) || find_path(node->name) == nullptr) continue;
    report.problem(fault::kUnknown, node->place, dotted("uncertainty", toml_key(node->name)),
                   "an uncertain key belongs under the heading [uncertainty.keys]; add that above it");
  }
  return report.has_problems();
}

}  // namespace

UncertainKeys read_uncertainty(const Grid& grid, const Simulation& simulation, Files& files, Report& report) {
  const Node& given = *child(*grid.base, "uncertainty");
  if (has_misplaced_entry(given, report)) return {};
  const Section section = Section(grid.base.get(), "", keys_of(""), grid.methods, report).section("uncertainty");
  Uncertainty summary{.realisations = section.whole("realisations").value_or(0),
                      .confidence = section.number("confidence").value_or(0),
                      .indices = section.flag("indices").value_or(false),
                      .events = section.has("events") ? section.whole("events").value_or(1)
                                                      : std::min(kUsualRealisationEvents, simulation.events)};
  if (const Node* table = section.given("keys"); table != nullptr && !is<Table>(*table))
    section.mismatch(section.key("keys"), *table);
  if (summary.realisations == 0 || report.has_problems()) return {};

  const bool has_file = section.has("file") && section.text("file") != "";
  const ParameterSetsFile* file = has_file ? files.parameter_sets(section) : nullptr;
  const std::vector<NodePtr> entries = uncertain_entries(*grid.base);
  if (const std::size_t count = entries.size() + (file != nullptr ? file->columns.size() : 0);
      count > kMostUncertainKeys) {
    section.problem(fault::kTooLarge, "", fmt::format("found {} keys; the limit is {}", count, kMostUncertainKeys));
    return {};
  }
  std::vector<UncertainKey> keys = read_uncertain_keys(grid, file, entries, report);
  if (keys.empty() && !report.has_problems()) {
    section.problem(fault::kMissing, "",
                    "nothing is uncertain; list keys under [uncertainty.keys], name a file of sets, or give "
                    "realisations = 0 for no band");
  }
  if (report.has_problems()) return {};

  for (UncertainKey& key : keys) {
    if (!key.distribution) continue;
    key.draw = summary.keys.size();
    summary.keys.push_back(key.path);
  }
  if (file != nullptr) {
    for (UncertainKey& column : std::span(keys).first(file->columns.size())) column.draw = summary.keys.size();
    if (summary.keys.empty() && !section.has("realisations")) summary.realisations = file->places.size();
    summary.keys.push_back(summary.file = section.text("file").value_or(""));
  }
  check_size(section, summary, grid.scenarios, file != nullptr ? file->places.size() : 0);
  if (report.has_problems()) return {};
  UncertainKeys uncertain{std::move(summary), report.where(last_change(given), "uncertainty"), std::move(keys)};
  draw_samples(uncertain, file, simulation.seed);
  describe_parameters(uncertain);
  return uncertain;
}

}  // namespace spate::case_file
