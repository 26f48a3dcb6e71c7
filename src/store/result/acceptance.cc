// /acceptance: how often tests of fit accept each distribution.
#include <memory>

#include "store/result/parts.hh"

namespace spate::result {
namespace {

template <class Items, class Name>
h5::Dataset add_names(const h5::Group& group, const h5::Description& what, const Items& items, const Name& name_of) {
  std::vector<std::string> names;
  for (const auto& item : items) names.emplace_back(name_of(item));
  h5::Dataset scale = group.add_scale<std::string>(what, names.size());
  scale.write(0, names);
  return scale;
}

std::vector<double> percentages(const std::vector<std::int64_t>& counts, std::uint64_t records) {
  std::vector<double> percent;
  percent.reserve(counts.size());
  for (const std::int64_t count : counts) {
    percent.push_back(100 * static_cast<double>(count) / static_cast<double>(records));
  }
  return percent;
}

}  // namespace

PartWriter acceptance_writer(const Frame& frame, const Study& study) {
  const Acceptance& acceptance = study.acceptance;
  const h5::Group group = frame.root.add_group("acceptance");
  group.set("records", static_cast<std::int64_t>(acceptance.records));
  group.set("record_years", static_cast<std::int64_t>(acceptance.record_years));
  const auto named = [](auto item) { return name(item); };
  const auto quantity = add_names(group, {"quantity", "", "what is fitted"}, kRecordedQuantities, std::identity());
  // Not "method", which xarray's sel() takes for an option of its own.
  const auto estimator = add_names(group, {"estimator", "", "method of fitting"}, acceptance.estimators, named);
  const auto family = add_names(group, {"distribution", "", "fitted distribution"}, acceptance.families, named);
  const auto test = add_names(group, {"test", "", "test of fit"}, kAcceptanceTests, std::identity());

  const auto add_count = [&](const std::string& what, std::string_view meaning,
                             const std::vector<h5::Dataset>& scales) {
    const h5::Dataset pooled = group.add<double>({what + "_percent", "percent", meaning}, scales);
    std::vector<h5::Dataset> by_scenario{frame.scenario};
    for (const h5::Dataset& scale : scales) by_scenario.push_back(scale);
    return std::pair(group.add<std::int64_t>({what, "1", meaning}, by_scenario), pooled);
  };
  const auto accepted = add_count("accepted", "records whose fit is accepted", {quantity, estimator, family, test});
  const auto failed = add_count("failed", "records that have no fit", {quantity, estimator, family});
  const auto untested = add_count("untested", "records whose fit lacks a test", {quantity, estimator, family});
  const h5::Dataset correlation = group.add<double>(
      {"correlation", "1", "correlation over the distributions of the acceptance of depths and of peaks"},
      {estimator, test});

  const std::uint64_t all_records = acceptance.records * scenario_count(study);
  const auto total = std::make_shared<AcceptanceCounts>();
  return [=](std::size_t scenario, const ScenarioResult& result) {
    accepted.first.write(scenario, result.acceptance.accepted);
    failed.first.write(scenario, result.acceptance.failed);
    untested.first.write(scenario, result.acceptance.untested);
    add(*total, result.acceptance);
    if (total->records < all_records) return;
    accepted.second.write(0, percentages(total->accepted, all_records));
    failed.second.write(0, percentages(total->failed, all_records));
    untested.second.write(0, percentages(total->untested, all_records));
    correlation.write(0, acceptance_correlations(acceptance, *total));
  };
}

StoredAcceptance read_acceptance(const h5::Group& root) {
  if (!root.has("acceptance")) return {};
  const h5::Group group = root.group("acceptance");
  StoredAcceptance stored{.records = static_cast<std::uint64_t>(group.get<std::int64_t>("records")),
                          .record_years = static_cast<std::uint64_t>(group.get<std::int64_t>("record_years")),
                          .quantities = group.list("quantity").read<std::string>(),
                          .methods = group.list("estimator").read<std::string>(),
                          .distributions = group.list("distribution").read<std::string>(),
                          .tests = group.list("test").read<std::string>()};
  h5::Shape shape{stored.quantities.size(), stored.methods.size(), stored.distributions.size()};
  stored.failed_percent = group.dataset("failed_percent", shape).read<double>();
  stored.untested_percent = group.dataset("untested_percent", shape).read<double>();
  shape.push_back(stored.tests.size());
  stored.accepted_percent = group.dataset("accepted_percent", shape).read<double>();
  stored.correlation = group.dataset("correlation", {stored.methods.size(), stored.tests.size()}).read<double>();
  return stored;
}

}  // namespace spate::result
