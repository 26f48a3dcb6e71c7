// The cases that [sensitivity] runs.
#include <cmath>

#include "case/sensitivity.hh"

namespace spate::case_file {
namespace {

/// The keys of the distribution of factor·X. With the same random numbers, each of its draws is that of X, multiplied.
void scale_distribution(Node& table, double factor) {
  const bool cubed = text_of(child(table, "distribution")) == "cube-root-normal";
  for (NodePtr& key : table.children) {
    if (key->name == "log_mean") {
      key = share({.name = key->name, .value = number_of(*key).value_or(kNan) + std::log(factor), .place = key->place});
    } else if (key->name != "log_sd") {
      key = scaled(*key, cubed && (key->name == "mean" || key->name == "sd") ? std::cbrt(factor) : factor);
    }
  }
}

}  // namespace

const Node* value_in(const Node& root, std::string_view path) {
  const Node* given = descendant(root, path);
  return given != nullptr ? given : fallback(*find_path(path));
}

NodePtr scaled(const Node& value, double factor) {
  Node copy = value;
  if (const std::optional<double> number = number_of(value)) {
    copy.value = as_typed(*number * factor);
  } else if (!is<Table>(value)) {
    for (NodePtr& item : copy.children) item = scaled(*item, factor);
  } else if (factor == 0) {
    copy = {.name = value.name, .value = 0.0, .place = value.place};
  } else {
    scale_distribution(copy, factor);
  }
  return share(std::move(copy));
}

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
