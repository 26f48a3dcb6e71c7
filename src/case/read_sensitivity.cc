// Which keys and percentages [sensitivity] takes.
#include <fmt/format.h>

#include <algorithm>

#include "case/overrides.hh"
#include "case/sensitivity.hh"
#include "case/wording.hh"

namespace spate::case_file {
namespace {

constexpr std::size_t kMostPercentages = 200;

/// Whether it is made of numbers and distributions alone.
bool is_scalable(const Node& value) {
  if (!is<List>(value)) return number_of(value) || child(value, "distribution") != nullptr;
  return !value.children.empty() &&
         std::ranges::all_of(value.children, [](const NodePtr& item) { return is_scalable(*item); });
}

/// Why the key cannot be varied about this base case. Empty if it can.
std::string why_not_varied(const Node& base, const std::string& path) {
  const Key* key = find_path(path);
  if (key == nullptr) return fmt::format("found {}: {}", excerpt(toml_string(path)), unknown_path(path));
  if ((is_within(path, "simulation") && key->name != "events_per_year") || is_within(path, "sensitivity") ||
      is_within(path, "acceptance")) {
    return fmt::format("{} steers the run and is no input of the model; name a key such as storm.depth.factor", path);
  }
  if (is_within(path, "fit") || is_within(path, "observed")) {
    return fmt::format("{} changes no simulated flood; name a key such as storm.depth.factor", path);
  }
  if (key->kind == KeyKind::table || key->kind == KeyKind::tables) {
    return fmt::format("{} is a table; name a number inside it", path);
  }
  const std::string_view table = parent_of(path);
  const Node* outer = descendant(base, table);
  if (key->table == kDistributionTable && (outer == nullptr || !is<Table>(*outer))) {
    return fmt::format("{0} is not a distribution in the base case, so it has no {1}; name {0} itself", table,
                       key->name);
  }
  if (const std::string_view method = method_in(base, table); !method.empty() && !applies(*key, method)) {
    return fmt::format("{} belongs to {}, but the base case uses {}; name one of its keys", path,
                       either(words(key->methods)), excerpt(method));
  }
  const Node* value = value_in(base, path);
  if (value == nullptr) {
    return fmt::format("the base case gives no {}; give it a value, or name the keys that it is derived from", path);
  }
  if (is_scalable(*value)) return "";
  return fmt::format("{} is not a number ({}), so it has no percentage; compare its values with a [[sweep]]", path,
                     found(*value));
}

std::vector<double> read_percent(const Section& section) {
  const auto percent = section.numbers("percent");
  if (!percent) return {};
  std::vector<double> sorted = *percent;
  std::ranges::sort(sorted);
  if (sorted.empty() || sorted.size() > kMostPercentages) {
    section.problem("percent", fmt::format("found {} values; expected 1 to {}", sorted.size(), kMostPercentages));
  } else if (const auto twin = std::ranges::adjacent_find(sorted); twin != sorted.end()) {
    section.problem("percent", fmt::format("found {} twice; list each percentage once", *twin));
  } else if (sorted.front() > -1 && sorted.back() < 1 && (sorted.front() != 0 || sorted.back() != 0)) {
    section.warn("tiny-percentages", "percent",
                 "every change is below 1%; these are percentages, so a tenth more is 10, not 0.1");
  }
  return *percent;
}

}  // namespace

Sensitivity read_sensitivity(const Grid& grid, Report& report) {
  if (child(*grid.base, "sensitivity") == nullptr) return {};
  const NodePtr base = scenario_tree(grid, kBaseRun);
  const Section section = Section(base.get(), "", keys_of(""), grid.methods, report).section("sensitivity");
  Sensitivity sensitivity{.percent = read_percent(section)};
  const std::vector<std::string> keys = section.texts("keys").value_or(std::vector<std::string>());
  for (std::size_t i = 0; i < keys.size() && !report.full(); ++i) {
    const std::string& key = keys[i];
    const Node* at = section.given("keys")->children[i].get();
    if (std::ranges::count(sensitivity.keys, key) > 0) {
      section.problem("keys", fmt::format("found {} twice; list each key once", key), at);
    } else if (std::string message = why_not_varied(*base, key); !message.empty()) {
      section.problem("keys", std::move(message), at);
    } else {
      sensitivity.keys.push_back(key);
      if (number_of(*value_in(*base, key)) != 0.0) continue;
      section.warn("zero-base-value", "keys",
                   key + " is 0 in the base case, which no percentage changes; vary it with a [[sweep]]", at);
    }
  }
  return sensitivity;
}

}  // namespace spate::case_file
