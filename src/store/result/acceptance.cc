// /acceptance: how often tests of fit accept each distribution.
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
    static_cast<void>(group.add<double>({what + "_percent", "percent", meaning}, scales));
    std::vector<h5::Dataset> by_scenario{frame.scenario};
    for (const h5::Dataset& scale : scales) by_scenario.push_back(scale);
    return group.add<std::int64_t>({what, "1", meaning}, by_scenario);
  };
  const auto accepted = add_count("accepted", "records whose fit is accepted", {quantity, estimator, family, test});
  const auto failed = add_count("failed", "records that have no fit", {quantity, estimator, family});
  const auto untested = add_count("untested", "records whose fit lacks a test", {quantity, estimator, family});
  static_cast<void>(group.add<double>(
      {"correlation", "1", "correlation over the distributions of the acceptance of depths and of peaks"},
      {estimator, test}));

  return [=](std::size_t scenario, const ScenarioResult& result) {
    accepted.write(scenario, result.acceptance.accepted);
    failed.write(scenario, result.acceptance.failed);
    untested.write(scenario, result.acceptance.untested);
  };
}

void write_pooled_acceptance(const Frame& frame, const PooledAcceptance& pooled) {
  if (!frame.root.has("acceptance") || pooled.correlation.empty()) return;
  const h5::Group group = frame.root.group("acceptance");
  const auto length = [&](const std::string& scale) { return group.list(scale).shape().at(0); };
  h5::Shape shape{length("quantity"), length("estimator"), length("distribution")};
  group.dataset("failed_percent", shape).write(0, pooled.failed_percent);
  group.dataset("untested_percent", shape).write(0, pooled.untested_percent);
  shape.push_back(length("test"));
  group.dataset("accepted_percent", shape).write(0, pooled.accepted_percent);
  group.dataset("correlation", {length("estimator"), length("test")}).write(0, pooled.correlation);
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
