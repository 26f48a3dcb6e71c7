#include "spate/case/stored_area.hh"

#include "case/sweeps.hh"
#include "spate/core/error.hh"

namespace spate::case_file {

double stored_area_km2(std::string_view case_text, std::size_t scenario, const std::string& where) {
  Report report(where);
  const Grid grid = read_grid(parse_toml(case_text, where), report);
  report.throw_problems();
  const NodePtr root = scenario_tree(grid, scenario);
  const Node* node = descendant(*root, "catchment.area_km2");
  const std::optional<double> area = node != nullptr ? number_of(*node) : std::nullopt;
  if (!area)
    throw InputError(fault::kMissing, where, "its case has no catchment.area_km2; give " + option_name("area_km2"));
  return *area;
}

}  // namespace spate::case_file
