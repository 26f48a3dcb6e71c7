#include "spate/ensemble/design.hh"

#include <algorithm>
#include <functional>
#include <numeric>
#include <stdexcept>

#include "spate/ensemble/realisation.hh"

namespace spate {
namespace {

Design sweep_design(const Study& study) {
  Design design{Design::Kind::sweep, "scenario"};
  for (const Sweep& sweep : study.sweeps) design.shape.push_back(sweep.values.size());
  design.has_fits = design.has_records = true;
  return design;
}

/// A variation that is out of range, or that changes nothing, needs no run. So the runs form a list, not a table.
Design one_at_a_time_design(const Study& study) {
  std::size_t runs = 0;
  for (const std::vector<Variation>& row : study.sensitivity.variations) {
    runs += std::ranges::count_if(row, [](const Variation& each) { return each.run.value_or(kBaseRun) != kBaseRun; });
  }
  return {.kind = Design::Kind::one_at_a_time, .run_name = "variation", .shape = {runs}};
}

Design uncertainty_design(const Study& study) {
  return {.kind = Design::Kind::uncertainty,
          .run_name = "uncertainty run",
          .shape = {sweep_design(study).size(), runs_per_scenario(study.uncertainty)}};
}

}  // namespace

std::size_t Design::size() const {
  return std::accumulate(shape.begin(), shape.end(), std::size_t{1}, std::multiplies());
}

std::vector<Design> designs(const Study& study) {
  std::vector<Design> all{sweep_design(study)};
  // A new design goes last, since checkpoints know runs by their numbers.
  for (Design design : {one_at_a_time_design(study), uncertainty_design(study)}) {
    design.first_run = all.back().first_run + all.back().size();
    if (design.size() > 0) all.push_back(std::move(design));
  }
  return all;
}

Design design_of(const Study& study, std::size_t run) {
  for (Design& design : designs(study)) {
    if (design.contains(run)) return std::move(design);
  }
  throw std::out_of_range("the study has no run " + std::to_string(run));
}

std::size_t scenario_count(const Study& study) { return sweep_design(study).size(); }

std::size_t run_count(const Study& study) {
  const Design last = designs(study).back();
  return last.first_run + last.size();
}

}  // namespace spate
