// [[sweep]]: the scenarios of a case, each the base case with some keys replaced.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "case/section.hh"
#include "spate/ensemble/study.hh"

namespace spate::case_file {

/// The settings of one sweep. Evenly spaced ones are worked out on demand, as there may be a million.
struct Axis {
  std::vector<std::string> keys;
  std::size_t count = 0;
  std::vector<std::vector<NodePtr>> listed;  ///< [setting][key]; empty if evenly spaced
  double from = 0;
  double to = 0;
  Place place;
  std::vector<std::string> labels;  ///< empty for the default ones
};

struct Grid {
  NodePtr base;
  std::vector<Axis> axes;
  std::size_t scenarios = 1;
  SweptMethods methods;
  std::optional<std::size_t> envelope;  ///< one of the axes
};

/// A sweep with a problem is reported and left out, so that the rest of the case can still be checked.
Grid read_grid(const NodePtr& root, Report& report);

/// The case as it stands in one scenario. The first axis varies slowest.
NodePtr scenario_tree(const Grid& grid, std::size_t scenario);

std::vector<Sweep> describe_sweeps(const Grid& grid);

/// Rounded to 14 digits, so that a step of 0.1 gives the 0.3 that a user would have typed.
double as_typed(double number);

/// The value of one of an axis's keys at one of its settings.
NodePtr value_at(const Axis& axis, std::size_t setting, std::size_t key);

}  // namespace spate::case_file
