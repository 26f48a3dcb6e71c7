// The cases that [sensitivity] runs.
#include "case/sensitivity.hh"
#include "case/varied_key.hh"

namespace spate::case_file {

void add_variations(Sensitivity& sensitivity, const Grid& grid, const AddRun& add_run) {
  const NodePtr base = scenario_tree(grid, kBaseRun);
  for (const std::string& key : sensitivity.keys) {
    const Node& value = *value_in(*base, key);
    std::vector<Variation>& row = sensitivity.variations.emplace_back();
    for (const double percent : sensitivity.percent) {
      if (percent == 0 || number_of(value) == 0.0) {
        row.push_back({.value = number_of(value).value_or(kNan), .run = kBaseRun});
        continue;
      }
      const NodePtr varied = scaled(value, (100 + percent) / 100);
      Report report("");
      const std::optional<std::size_t> run = add_run(*with(*base, parent_of(key), varied), report);
      row.push_back({.value = number_of(*varied).value_or(kNan), .run = run, .out_of_range = report.first_problem()});
    }
  }
}

}  // namespace spate::case_file
