// The designs of a study: the groups of runs that each answer one question.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "spate/ensemble/study.hh"

namespace spate {

/// Consecutive runs of a study that fill a grid, and what is kept of each.
struct Design {
  enum class Kind { sweep, one_at_a_time, uncertainty };

  Kind kind = Kind::sweep;
  std::string_view run_name;  ///< what one of its runs is called, such as "scenario"
  std::size_t first_run = 0;
  std::vector<std::size_t> shape;  ///< the length of each axis, the first varying slowest; no axis means one run
  bool has_fits = false;           ///< whether the study's distributions are fitted to each curve
  bool has_records = false;        ///< whether each run tests the records of [acceptance]

  /// The number of its runs.
  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] bool contains(std::size_t run) const { return run >= first_run && run - first_run < size(); }
};

/// The designs that a study asks for, in the order of their runs. The first is always that of its scenarios.
std::vector<Design> designs(const Study& study);

/// The design that a run belongs to. Throws std::out_of_range if the study has no such run.
Design design_of(const Study& study, std::size_t run);

}  // namespace spate
