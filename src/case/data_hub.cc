#include "case/data_hub.hh"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "case/readers.hh"
#include "case/wording.hh"
#include "spate/formats/table.hh"

namespace spate::case_file {
namespace {

std::string lacks(std::string_view what, std::string_view instead) {
  return fmt::format("the data_hub file has no {}; download it again with that layer ticked, or give {}", what,
                     instead);
}

/// So that "SSP2-4.5" and "ssp245" are one.
std::string pathway_key(std::string_view name) {
  std::string key = column_key(name);
  std::erase(key, '.');
  return key;
}

}  // namespace

DataHub::DataHub(const Section& root, Files& files)
    : named_(root.has("data_hub")), file_(named_ ? files.data_hub(root) : nullptr) {}

std::optional<Arr2019Reduction> DataHub::reduction(const Section& depth, bool needed) {
  if (file_ == nullptr) return std::nullopt;
  if (file_->reduction) {
    supplied_.push_back({"storm.depth.areal_region", toml_string(file_->region), "with the file's own coefficients"});
  } else if (needed) {
    depth.problem(fault::kMissing, "areal_reduction", lacks("ARF parameters, [LONGARF]", "areal_region"));
  }
  return file_->reduction;
}

std::optional<double> DataHub::warming_c(const Section& depth) {
  const auto name = depth.text("pathway");
  const auto year = depth.number("year");
  if (!named_) {
    depth.problem(fault::kMissing, depth.has("pathway") ? "pathway" : "year",
                  R"(a pathway and year are looked up in an ARR Data Hub download; put data_hub = "FILE" above the )"
                  "case's first table, or give warming_c");
  }
  if (file_ == nullptr || !name || !year) return std::nullopt;
  if (file_->pathways.empty()) {
    depth.problem(fault::kMissing, "pathway",
                  lacks("table of warming, [TEMPERATURE_CHANGES], which came in 2024", "warming_c"));
    return std::nullopt;
  }
  const auto pathway = std::ranges::find(file_->pathways, pathway_key(*name),
                                         [](const WarmingPathway& each) { return pathway_key(each.name); });
  if (pathway == file_->pathways.end()) {
    std::vector<std::string_view> names;
    for (const WarmingPathway& each : file_->pathways) names.emplace_back(each.name);
    depth.problem(fault::kUnknown, "pathway",
                  fmt::format("found \"{}\"; the data_hub file has {}", excerpt(*name), either(names)));
    return std::nullopt;
  }
  const std::vector<double>& years = file_->years;
  if (*year < years.front() || *year > years.back()) {
    depth.problem("year", fmt::format("found {}; the data_hub file covers {} to {}. For another year, give warming_c",
                                      *year, years.front(), years.back()));
    return std::nullopt;
  }
  const auto i = static_cast<std::size_t>(std::ranges::lower_bound(years, *year) - years.begin());
  const std::vector<double>& listed = pathway->warming_c;
  const double warming =
      i == 0 ? listed[0] : std::lerp(listed[i - 1], listed[i], (*year - years[i - 1]) / (years[i] - years[i - 1]));
  supplied_.push_back(
      {"storm.depth.warming_c", fmt::format("{:g}", warming), fmt::format("for {} in {}", pathway->name, *year)});
  return warming;
}

Distribution DataHub::loss(const Section& loss, std::string_view name) {
  if (!named_ || loss.has(name)) return parameter(loss, name);
  if (file_ == nullptr) return 0.0;
  const bool initial = name == "initial_mm";
  const std::optional<double> value = initial ? file_->initial_mm : file_->continuing_mm_h;
  if (!value) {
    loss.problem(fault::kMissing, name, lacks("such storm loss under [LOSSES]", name));
    return 0.0;
  }
  supplied_.push_back({dotted("loss", name), fmt::format("{}", *value),
                       initial ? "for a complete storm on rural land" : "for rural land"});
  if (initial && !loss.flag("storm_core").value_or(false)) {
    loss.warn("complete-storm-loss", name,
              fmt::format("the Data Hub's {} mm is the initial loss of a complete storm. Design rain is a burst "
                          "within a storm, so floods come out too low unless you take off the pre-burst rain, "
                          "which the file lists, and give the rest as initial_mm",
                          *value));
  }
  if (file_->has_burst_losses) {
    loss.warn("burst-losses-unused", "",
              "in New South Wales the Data Hub advises its burst losses, [BURSTIL], in place of the storm's initial "
              "loss, and has its own advice on the continuing loss. Neither is applied: give the losses yourself");
  }
  return *value;
}

}  // namespace spate::case_file
