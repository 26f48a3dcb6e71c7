// The entries of [uncertainty.keys] and the columns of the file of sets: which keys and values they may have.
#include <fmt/format.h>

#include <algorithm>

#include "case/readers.hh"
#include "case/uncertain_entries.hh"
#include "case/uncertainty.hh"
#include "case/varied_key.hh"
#include "case/wording.hh"

namespace spate::case_file {
namespace {

/// A sweep of methods has each of them within these.
constexpr std::size_t kMostScenariosSearched = 10'000;

constexpr Key kFactorKey{.name = "factor", .range = schema::positive(0, 1e6), .help = "a factor on the case's value"};
constexpr Key kOffsetKey{.name = "offset", .help = "what is added to the case's value"};

/// What is not bounded here is left to the check of the realisations.
Key range_of(const UncertainKey& key) {
  if (key.applied != Applied::in_place) return key.applied == Applied::factor ? kFactorKey : kOffsetKey;
  Key declared = *find_path(key.path);
  if (declared.table != kDistributionTable) return declared;
  declared.range.ceiling = kInfinity;
  if (declared.range.min < 0) declared.range.floor = -kInfinity;
  return declared;
}

class UncertainKeyReader {
 public:
  UncertainKeyReader(const Grid& grid, Report& report) : grid_(grid), report_(report) {}

  void add_column(const ParameterColumn& column, const ParameterSetsFile& file) {
    UncertainKey key{column.key, column.applied, column.place};
    if (find_path(key.path) == nullptr)
      return refuse(fault::kUnknown, key.place, unknown_path(key.path) + " (if it is no input, delete the column)");
    if (!admit(key, true)) return;
    const Key declared = range_of(key);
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
    UncertainKey key{entry.name, Applied::in_place, report_.where(last_change(entry), path)};
    if (find_path(key.path) == nullptr) return refuse(fault::kUnknown, key.place, unknown_path(key.path));
    if (is<bool>(entry) && !std::get<bool>(entry.value)) return;
    const NodePtr plain = without_marks(entry, key);
    if (!plain || !admit(key, false)) return;
    if (child(entry, "factor") != nullptr && key.is_implied_factor) {
      return refuse(fault::kConflict, key.place,
                    "is a distribution or a table in the case, so only a factor on it can be unknown; leave out "
                    "factor = false, or name a number inside it");
    }
    const Key declared = range_of(key);
    key.distribution = read_suited({plain.get(), path, keys_of(kDistributionTable), grid_.methods, report_}, declared);
    if (!key.distribution) return;
    for (const Tail tail : {Tail::lower, Tail::upper}) {
      const double far = quantile(*key.distribution, kFarTail, tail);
      key.probes.push_back(std::clamp(far, declared.range.min, declared.range.max));
    }
    keys_.push_back(std::move(key));
  }

  std::vector<UncertainKey> take() { return std::move(keys_); }

 private:
  void refuse(std::string_view code, const std::string& place, std::string message) {
    report_.problems({{code, place, std::move(message)}});
  }

  /// The distribution of an entry. Its `factor` or `offset` goes to the key. Null after a problem.
  NodePtr without_marks(const Node& entry, UncertainKey& key) {
    NodePtr plain = share(entry);
    const Node* wrong = is<Table>(entry) ? nullptr : &entry;
    for (const auto& [applied, word] : kAppliedWords) {
      const Node* mark = child(entry, word);
      if (mark == nullptr) continue;
      plain = without(*plain, word);
      const bool* is_set = std::get_if<bool>(&mark->value);
      if (is_set == nullptr || (*is_set && key.applied != Applied::in_place)) wrong = mark;
      if (is_set != nullptr && *is_set) key.applied = applied;
    }
    if (wrong == nullptr) return plain;
    refuse(fault::kBadValue, key.place,
           found(*wrong) + R"(; expected a distribution, such as { distribution = "uniform", min = 0.9, max = 1.1 }, )"
                           "with either factor = true or offset = true if it changes the case's value");
    return nullptr;
  }

  /// Whether the key can be unknown. It becomes a factor if the case has a distribution or a table for it.
  bool admit(UncertainKey& key, bool is_column) {
    NodePtr user;
    for (std::size_t i = 0; !user && i < std::min(grid_.scenarios, kMostScenariosSearched); ++i) {
      if (NodePtr root = scenario_tree(grid_, i); why_not_used(*root, key).empty()) user = std::move(root);
    }
    if (!user) {
      refuse(fault::kConflict, key.place, why_not_used(*scenario_tree(grid_, kBaseRun), key));
      return false;
    }
    const Node* own = value_in(*user, key.path);
    key.is_implied_factor = key.applied == Applied::in_place && own != nullptr && (is<Table>(*own) || is<List>(*own));
    if (key.is_implied_factor) key.applied = Applied::factor;
    std::string conflict = conflict_of(key, is_column);
    if (conflict.empty()) return true;
    refuse(fault::kConflict, key.place, std::move(conflict));
    return false;
  }

  [[nodiscard]] std::string conflict_of(const UncertainKey& key, bool is_column) const {
    const auto overlaps = [&](const std::string& other) {
      return is_within(key.path, other) || is_within(other, key.path);
    };
    const bool replaces = key.applied == Applied::in_place;
    for (const UncertainKey& earlier : keys_) {
      const bool changes_a_set = !replaces && !is_column && !earlier.distribution;
      if (overlaps(earlier.path) && !changes_a_set)
        return fmt::format("{} is uncertain already; give each key once", earlier.path);
    }
    for (const Axis& axis : grid_.axes) {
      const auto swept = std::ranges::find_if(axis.keys, overlaps);
      if (!replaces || swept == axis.keys.end()) continue;
      return fmt::format("{} is swept, and the realisations would overwrite its settings; {}, or leave it out", *swept,
                         is_column ? fmt::format(R"(list ratios to the case's value under "factor on {}")", key.path)
                                   : "draw a ratio to the case's value with factor = true, or a difference from it "
                                     "with offset = true");
    }
    return "";
  }

  const Grid& grid_;
  Report& report_;
  std::vector<UncertainKey> keys_;
};

}  // namespace

std::string why_not_used(const Node& root, const UncertainKey& key) {
  std::string why = why_not_varied(root, key.path, key.applied != Applied::in_place);
  if (!why.empty() || key.applied != Applied::offset || number_of(*value_in(root, key.path))) return why;
  return key.path + " is not one number, so it takes no offset; give it a factor, or name a number inside it";
}

std::vector<UncertainKey> read_uncertain_keys(const Grid& grid, const ParameterSetsFile* file,
                                              std::span<const NodePtr> entries, Report& report) {
  UncertainKeyReader reader(grid, report);
  for (std::size_t i = 0; file != nullptr && i < file->columns.size(); ++i) reader.add_column(file->columns[i], *file);
  for (const NodePtr& entry : entries) reader.add_entry(*entry);
  return reader.take();
}

}  // namespace spate::case_file
