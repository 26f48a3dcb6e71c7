// Which keys, distributions and sets [uncertainty] takes, and the values that its samples give them.
#include <fmt/format.h>

#include <algorithm>

#include "case/readers.hh"
#include "case/uncertain_entries.hh"
#include "case/uncertainty.hh"
#include "case/varied_key.hh"
#include "case/wording.hh"
#include "spate/stats/sobol.hh"

namespace spate::case_file {
namespace {

constexpr std::size_t kMostUncertainKeys = 100;
constexpr double kMostUncertaintyRuns = 1e7;

/// With the control's correction, they give a band to within about 1%: see docs/uncertainty.md.
constexpr std::uint64_t kUsualRealisationEvents = 16'384;

/// A sweep of methods has each of them within these.
constexpr std::size_t kMostScenariosSearched = 10'000;

constexpr Key kFactorKey{.name = "factor", .range = schema::positive(0, 1e6), .help = "a factor on the case's value"};

/// Reads the entries and the columns, each into an UncertainKey.
class UncertainKeyReader {
 public:
  UncertainKeyReader(const Grid& grid, Report& report) : grid_(grid), report_(report) {}

  void add_column(const ParameterColumn& column, const ParameterSetsFile& file) {
    UncertainKey key{column.key, column.is_factor, column.place};
    if (!admit(key, true)) return;
    const Key& declared = range_of(key);
    const auto [least, greatest] = std::ranges::minmax_element(column.values);
    for (const auto end : {least, greatest}) {
      if (*end >= declared.range.min && *end <= declared.range.max) continue;
      return refuse(fault::kBadValue, file.places[end - column.values.begin()] + ": " + key.path,
                    fmt::format("found {}; expected a number{} ({})", *end, span_of(declared), declared.help));
    }
    key.probes = {*least, *greatest};
    keys_.push_back(std::move(key));
  }

  void add_entry(const Node& entry) {
    const std::string path = dotted(kUncertainKeys, toml_key(entry.name));
    UncertainKey key{entry.name, false, report_.where(last_change(entry), path)};
    if (is<bool>(entry) && !std::get<bool>(entry.value)) return;
    const Node* flag = child(entry, "factor");
    if (!is<Table>(entry) || (flag != nullptr && !is<bool>(*flag))) {
      return refuse(fault::kBadValue, key.place,
                    found(flag != nullptr ? *flag : entry) +
                        R"(; expected a distribution, such as { distribution = "uniform", min = 0.9, max = 1.1 }, )"
                        "with factor = true if it multiplies the case's value");
    }
    key.is_factor = flag != nullptr && std::get<bool>(flag->value);
    if (!admit(key, false)) return;
    if (flag != nullptr && key.is_factor && !std::get<bool>(flag->value)) {
      return refuse(fault::kConflict, key.place,
                    "is a distribution or a table in the case, so only a factor on it can be unknown; leave out "
                    "factor = false, or name a number inside it");
    }
    const NodePtr plain = flag != nullptr ? without(entry, "factor") : share(entry);
    Key declared = range_of(key);
    // The mean or the bound of a distribution has no range of its own, but the realisations are checked.
    if (declared.table == kDistributionTable) declared.range.ceiling = kInfinity;
    if (declared.table == kDistributionTable && declared.range.min < 0) declared.range.floor = -kInfinity;
    key.distribution = read_suited({plain.get(), path, keys_of(kDistributionTable), grid_.methods, report_}, declared);
    if (!key.distribution) return;
    for (const Tail tail : {Tail::lower, Tail::upper})
      key.probes.push_back(
          std::clamp(quantile(*key.distribution, kFarTail, tail), declared.range.min, declared.range.max));
    keys_.push_back(std::move(key));
  }

  std::vector<UncertainKey> take() { return std::move(keys_); }

 private:
  static const Key& range_of(const UncertainKey& key) { return key.is_factor ? kFactorKey : *find_path(key.path); }

  void refuse(std::string_view code, const std::string& place, std::string message) {
    report_.problems({{code, place, std::move(message)}});
  }

  /// Whether the key can be unknown. It becomes a factor if the case has a distribution or a table for it.
  bool admit(UncertainKey& key, bool is_column) {
    NodePtr user;
    for (std::size_t i = 0; !user && i < std::min(grid_.scenarios, kMostScenariosSearched); ++i) {
      if (NodePtr root = scenario_tree(grid_, i); why_not_varied(*root, key.path, key.is_factor).empty())
        user = std::move(root);
      if (find_path(key.path) == nullptr) break;
    }
    if (!user) {
      refuse(find_path(key.path) == nullptr ? fault::kUnknown : fault::kConflict, key.place,
             why_not_varied(*scenario_tree(grid_, kBaseRun), key.path, key.is_factor));
      return false;
    }
    const Node* own = value_in(*user, key.path);
    key.is_factor |= own != nullptr && (is<Table>(*own) || is<List>(*own));
    std::string conflict = conflict_of(key, is_column);
    if (conflict.empty()) return true;
    refuse(fault::kConflict, key.place, std::move(conflict));
    return false;
  }

  [[nodiscard]] std::string conflict_of(const UncertainKey& key, bool is_column) const {
    const auto overlaps = [&](const std::string& other) {
      return is_within(key.path, other) || is_within(other, key.path);
    };
    for (const UncertainKey& earlier : keys_) {
      const bool is_further_factor = key.is_factor && !is_column && !earlier.distribution;  // on a set's value
      if (overlaps(earlier.path) && !is_further_factor)
        return fmt::format("{} is uncertain already; give each key once", earlier.path);
    }
    for (const Axis& axis : grid_.axes) {
      const auto swept = std::ranges::find_if(axis.keys, overlaps);
      if (key.is_factor || swept == axis.keys.end()) continue;
      return fmt::format(
          "{} is swept, and the realisations would overwrite its settings; make the doubt a factor on it (factor = "
          "true, or a column headed \"{}{}\"), or leave it out",
          *swept, kFactorHeading, key.path);
    }
    return "";
  }

  const Grid& grid_;
  Report& report_;
  std::vector<UncertainKey> keys_;
};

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
      parameters.push_back({key.path + (is_twin ? " in the sets" : ""), key.is_factor, key.values.front()});
    }
  }
}

}  // namespace

UncertainKeys read_uncertainty(const Grid& grid, const Simulation& simulation, Files& files, Report& report) {
  if (child(*grid.base, "uncertainty") == nullptr) return {};
  const Section section = Section(grid.base.get(), "", keys_of(""), grid.methods, report).section("uncertainty");
  Uncertainty summary{.realisations = section.whole("realisations").value_or(0),
                      .confidence = section.number("confidence").value_or(0),
                      .indices = section.flag("indices").value_or(false),
                      .events = section.has("events") ? section.whole("events").value_or(1)
                                                      : std::min(kUsualRealisationEvents, simulation.events)};
  if (const Node* table = section.given("keys"); table != nullptr && !is<Table>(*table))
    section.mismatch(section.key("keys"), *table);
  if (summary.realisations == 0 || report.has_problems()) return {};

  const ParameterSetsFile* file = section.has("file") ? files.parameter_sets(section) : nullptr;
  const std::vector<NodePtr> entries = uncertain_entries(*grid.base);
  if (const std::size_t count = entries.size() + (file != nullptr ? file->columns.size() : 0);
      count > kMostUncertainKeys) {
    section.problem(fault::kTooLarge, "", fmt::format("found {} keys; the limit is {}", count, kMostUncertainKeys));
    return {};
  }
  UncertainKeyReader reader(grid, report);
  for (std::size_t i = 0; file != nullptr && i < file->columns.size(); ++i) reader.add_column(file->columns[i], *file);
  for (const NodePtr& entry : entries) reader.add_entry(*entry);
  std::vector<UncertainKey> keys = reader.take();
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
  UncertainKeys uncertain{std::move(summary),
                          report.where(last_change(*child(*grid.base, "uncertainty")), "uncertainty"), std::move(keys)};
  draw_samples(uncertain, file, simulation.seed);
  describe_parameters(uncertain);
  return uncertain;
}

}  // namespace spate::case_file
