// [[sweep]]
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "case/overrides.hh"
#include "case/sweeps.hh"
#include "case/wording.hh"

namespace spate::case_file {
namespace {

constexpr double kMostScenarios = 1e6;

/// They shape the result, which all scenarios share.
constexpr std::array<std::string_view, 8> kSharedKeys{"title",
                                                      "warnings",
                                                      "sweep",
                                                      "simulation.series",
                                                      "simulation.aep",
                                                      "simulation.keep_events",
                                                      "sensitivity.keys",
                                                      "sensitivity.percent"};

/// Why the key cannot be swept beside those `taken`. Empty if it can.
std::string why_not_swept(const std::string& key, const std::vector<std::string>& taken) {
  if (find_path(key) == nullptr) return unknown_path(key);
  const auto shared_by_all = [](std::string_view what) {
    return fmt::format("all scenarios share {}, so it cannot be swept; make a run for each value with {}", what,
                       option_name("set"));
  };
  for (const std::string_view table : {"acceptance", "uncertainty"}) {
    if (is_within(key, table)) return shared_by_all(fmt::format("[{}]", table));
  }
  for (const std::string_view shared : kSharedKeys) {
    if (is_within(shared, key)) return shared_by_all(shared);
  }
  if (is_within(key, "fit") || is_within(key, "observed")) return shared_by_all(key);
  for (const std::string& other : taken) {
    if (is_within(key, other) || is_within(other, key)) {
      return fmt::format("{} is swept already; give each key to one sweep, once", other);
    }
  }
  return "";
}

bool read_keys(const Section& sweep, Axis& axis, std::vector<std::string>& taken) {
  const std::string_view name = sweep.has("keys") ? "keys" : "key";
  if (name == "keys") {
    const auto keys = sweep.texts(name);
    if (keys && keys->empty()) sweep.problem(name, "found an empty list; expected one or more dotted keys");
    if (keys) axis.keys = *keys;
  } else if (const auto key = sweep.text(name)) {
    axis.keys = {*key};
  }
  bool sound = !axis.keys.empty();
  for (const std::string& key : axis.keys) {
    if (std::string message = why_not_swept(key, taken); message.empty()) {
      taken.push_back(key);
    } else {
      sweep.report().problem(find_path(key) == nullptr ? fault::kUnknown : fault::kConflict,
                             in_sweep(sweep.given(name)->place), key, std::move(message));
      sound = false;
    }
  }
  return sound;
}

bool read_spaced(const Section& sweep, Axis& axis) {
  const auto from = sweep.number("from");
  const auto to = sweep.number("to");
  const auto count = sweep.whole("count");
  if (!from || !to || !count) return false;
  if (axis.keys.size() > 1) {
    sweep.problem("from", "from, to and count move one key; give linked keys their values, such as [[1, 2], [3, 4]]");
    return false;
  }
  if (*count == 1 && *from != *to) {
    sweep.problem("count", fmt::format("found 1; expected 2 or more, to get from {} to {}", *from, *to));
    return false;
  }
  axis.from = *from;
  axis.to = *to;
  axis.count = *count;
  axis.place = in_sweep(sweep.given("from")->place);
  return true;
}

bool read_listed(const Section& sweep, Axis& axis) {
  const Node* values = sweep.value("values");
  if (values == nullptr) return false;
  if (!is<List>(*values) || values->children.empty()) {
    sweep.mismatch(sweep.key("values"), *values);
    return false;
  }
  if (axis.keys.empty()) return false;
  axis.count = values->children.size();
  const bool linked = sweep.has("keys");
  for (const NodePtr& setting : values->children) {
    const bool is_row = linked && is<List>(*setting) && setting->children.size() == axis.keys.size();
    if (!is_row && axis.keys.size() > 1) {
      sweep.problem(
          "values",
          fmt::format("{}; expected a list of {} values, one for each of keys", found(*setting), axis.keys.size()),
          setting.get());
      continue;
    }
    std::vector<NodePtr>& row = axis.listed.emplace_back();
    for (std::size_t k = 0; k < axis.keys.size(); ++k) {
      row.push_back(moved(is_row ? *setting->children[k] : *setting, leaf_of(axis.keys[k]), Source::sweep));
    }
  }
  return axis.listed.size() == axis.count;
}

void read_labels(const Section& sweep, Axis& axis) {
  auto labels = sweep.texts("labels");
  if (!labels) return;
  std::vector<std::string_view> sorted(labels->begin(), labels->end());
  std::ranges::sort(sorted);
  if (labels->size() != axis.count) {
    sweep.problem("labels", fmt::format("found {}; expected {}, one for each value", labels->size(), axis.count));
  } else if (const auto twin = std::ranges::adjacent_find(sorted); twin != sorted.end()) {
    sweep.problem("labels", fmt::format("found \"{}\" twice; give each value its own label", excerpt(*twin)));
  } else {
    axis.labels = std::move(*labels);
  }
}

/// Makes the axis that comes next the grid's envelope.
void take_envelope(Grid& grid, const Section& sweep) {
  if (grid.envelope) {
    sweep.problem(fault::kConflict, "envelope",
                  fmt::format("the sweep of {} has the envelope already; keep it on one sweep, which may "
                              "link several keys",
                              grid.axes[*grid.envelope].keys.front()));
  } else {
    grid.envelope = grid.axes.size();
  }
}

/// Takes out of the base case whatever the sweep makes void.
void drop_overridden(Grid& grid, const Axis& axis) {
  for (std::size_t k = 0; k < axis.keys.size(); ++k) {
    const std::string& key = axis.keys[k];
    grid.base = drop_replaced(grid.base, key);
    if (find_path(key)->kind != KeyKind::method) continue;
    std::vector<std::string>& methods = grid.methods[std::string(parent_of(key))];
    for (const std::vector<NodePtr>& row : axis.listed) {
      const std::string_view method = text_of(row[k].get());
      if (lists(find_path(key)->choices, method) && std::ranges::count(methods, method) == 0) {
        methods.emplace_back(method);
      }
    }
    if (!methods.empty()) grid.base = drop_left_behind(grid.base, parent_of(key), methods);
  }
}

}  // namespace

Grid read_grid(const NodePtr& root, Report& report) {
  Grid grid{.base = root};
  const SweptMethods none;
  const Section top(root.get(), "", keys_of(""), none, report);
  std::vector<std::string> taken;
  double scenarios = 1;
  for (const Section& sweep : top.sections("sweep")) {
    Axis axis;
    const bool envelope = sweep.flag("envelope").value_or(false);
    const bool keys_sound = read_keys(sweep, axis, taken);
    const bool spaced = !sweep.has("values") && (sweep.has("from") || sweep.has("to") || sweep.has("count"));
    if (!(spaced ? read_spaced(sweep, axis) : read_listed(sweep, axis))) continue;
    if (sweep.has("labels")) read_labels(sweep, axis);
    if (!keys_sound) continue;
    if (envelope) take_envelope(grid, sweep);
    drop_overridden(grid, axis);
    scenarios *= static_cast<double>(axis.count);
    grid.axes.push_back(std::move(axis));
  }
  if (scenarios > kMostScenarios) {
    top.problem(fault::kTooLarge, "sweep",
                fmt::format("the sweeps make {:.0f} scenarios; the limit is {:.0f}, so sweep fewer values or "
                            "split the study",
                            scenarios, kMostScenarios));
    for (Axis& axis : grid.axes) axis.count = 1;  // the first scenario is still worth checking
  } else {
    grid.scenarios = static_cast<std::size_t>(scenarios);
  }
  return grid;
}

}  // namespace spate::case_file
