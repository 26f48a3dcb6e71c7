#include "case/sweeps.hh"

#include <fmt/format.h>

#include "case/overrides.hh"
#include "spate/core/text.hh"

namespace spate::case_file {
namespace {

double spaced(const Axis& axis, std::size_t setting) {
  if (setting == 0) return axis.from;
  if (setting + 1 == axis.count) return axis.to;
  const auto steps = static_cast<double>(axis.count - 1);
  const auto taken = static_cast<double>(setting);
  return as_typed((axis.from * (steps - taken) + axis.to * taken) / steps);
}

std::string unit_of(const Node& base, std::string_view path) {
  const Key& key = *find_path(path);
  if (key.table != kDistributionTable || !key.unit.empty() || key.kind == KeyKind::method) return std::string(key.unit);
  const bool of_cube_root = (key.name == "mean" || key.name == "sd") &&  //
                            method_in(base, parent_of(path)) == "cube-root-normal";
  return of_cube_root ? "" : std::string(find_path(parent_of(path))->unit);
}

SweepValue describe(const Node& value) {
  if (is<std::string>(value)) return {.text = std::string(text_of(&value))};
  if (const auto* real = std::get_if<double>(&value.value)) return {*real, fmt::format("{}", *real)};
  return {number_of(value), toml_value(value)};
}

/// "curve_number", but "duration_h.mean" and "loss.method", where the last name alone would say too little.
std::string_view short_name(const Grid& grid, std::string_view path) {
  const Key& key = *find_path(path);
  for (const Axis& axis : grid.axes) {
    for (const std::string& other : axis.keys) {
      if (other != path && leaf_of(other) == key.name) return path;
    }
  }
  if (key.table != kDistributionTable && key.name != "method") return key.name;
  return path.substr(parent_of(path).rfind('.') + 1);
}

}  // namespace

double as_typed(double number) { return significant(number, 14); }

NodePtr value_at(const Axis& axis, std::size_t setting, std::size_t key) {
  if (!axis.listed.empty()) return axis.listed[setting][key];
  return share({.name = std::string(leaf_of(axis.keys[key])), .value = spaced(axis, setting), .place = axis.place});
}

NodePtr scenario_tree(const Grid& grid, std::size_t scenario) {
  NodePtr root = grid.base;
  std::size_t stride = grid.scenarios;
  for (const Axis& axis : grid.axes) {
    stride /= axis.count;
    for (std::size_t k = 0; k < axis.keys.size(); ++k) {
      root = with(*root, parent_of(axis.keys[k]), value_at(axis, scenario / stride % axis.count, k));
    }
  }
  return root;
}

std::vector<Sweep> describe_sweeps(const Grid& grid) {
  std::vector<Sweep> sweeps;
  for (const Axis& axis : grid.axes) {
    Sweep& sweep = sweeps.emplace_back(Sweep{.keys = axis.keys, .labels = axis.labels});
    std::vector<std::string_view> names;
    for (const std::string& key : axis.keys) {
      sweep.units.push_back(unit_of(*grid.base, key));
      names.push_back(short_name(grid, key));
    }
    sweep.values.resize(axis.count);
    sweep.labels.resize(axis.count);
    for (std::size_t i = 0; i < axis.count; ++i) {
      for (std::size_t k = 0; k < names.size(); ++k) {
        const SweepValue& value = sweep.values[i].emplace_back(describe(*value_at(axis, i, k)));
        if (axis.labels.empty()) sweep.labels[i] += fmt::format("{}{} = {}", k > 0 ? ", " : "", names[k], value.text);
      }
    }
  }
  return sweeps;
}

}  // namespace spate::case_file
