#include "spate/case/document.hh"

#include <functional>
#include <sstream>

#include "case/case_support.hh"
#include "spate/case/case_edit.hh"

using namespace spate;
using namespace spate::case_test;

namespace {

CaseDocument small_from_values() {
  CaseDocument document;
  document.set("catchment.area_km2", 10).set("catchment.channel_length_km", 4).set("catchment.slope", 0.04);
  document.set("simulation.aep", std::vector{0.1, 0.01}).set("storm.duration_h", 2).set("storm.depth.method", "table");
  document.set("storm.depth.duration_h", std::vector{1, 6}).set("storm.depth.ari_years", std::vector{2, 100});
  document.set("storm.depth.depth_mm", std::vector<std::vector<double>>{{10, 30}, {20, 60}});
  document.set("storm.pattern.method", "uniform").set("loss.method", "curve-number").set("loss.curve_number", 80);
  return document.set("routing.method", "wackermann").set("routing.regression", "ignar-1993");
}

std::vector<Diagnostic> faults_of(const std::function<void()>& step) {
  try {
    step();
  } catch (const InputError& error) {
    return error.faults();
  }
  return {};
}

const std::string kCommented = R"(# About the case

title = 'Creek'  # its name

# The loss
[loss]  # by the SCS method
method = "curve-number"
# From the soil map
curve_number = 80.00  # moist
abstraction_ratio = 0.2

[storm.depth]
depth_mm = [
  [10, 30],  # 1 h
  [20, 60],
]

[[sweep]]  # first
key = "storm.duration_h"
values = [1, 2]

# Second
[[sweep]]
key = "catchment.area_km2"
values = [1_000]
# The end
)";

}  // namespace

TEST_CASE("a file, a text and values make the same case") {
  const Scenario from_file = first(kSmall);
  CHECK(CaseDocument::from_text(kSmall).validate().study.scenario(0) == from_file);
  CHECK(small_from_values().validate().study.scenario(0) == from_file);
  CHECK(CaseDocument::from_text(small_from_values().text()).validate().study.scenario(0) == from_file);
}

TEST_CASE("every distribution is written so that it reads back") {
  for (const Distribution& each : std::vector<Distribution>{
           0.1 + 0.2, Uniform{{1, 2}}, Normal{3, 1, {0, 9}}, Lognormal{0.5, 0.25}, Exponential{2, {0, 30}},
           CubeRootNormal{2, 1, 0.5, {0, 50}}, Beta{2, 1, {0, 7}}, Choice{std::vector<double>(60, 1.0 / 3)}}) {
    const std::string text = small_from_values().set("baseflow.flow_m3s", each).text();
    CHECK(first(text).baseflow.flow_m3s == each);
  }
  CHECK(CaseValue(Normal{83.249, 4}).with_digits(3).text() == R"({ distribution = "normal", mean = 83.2, sd = 4 })");
}

TEST_CASE("a change keeps the comments, and the spelling of the rest") {
  CaseDocument document = CaseDocument::from_text(kCommented);
  CHECK(document.text() == kCommented);
  CHECK(CaseDocument::from_text("# Old\ntitle = 'a'\n").comment("", "New").text() == "# New\n# Old\ntitle = 'a'\n");
  CHECK(document.set("loss.curve_number", 70).text() == edited("80.00  # moist", "70", kCommented));
  CHECK(edited_case(kCommented, {"loss.curve_number=70"}, ".", ".") == document.text());
  CHECK(document.set("loss.curve_number", 75, "dry").text() == edited("80.00  # moist", "75  # dry", kCommented));
  CHECK(document.get("loss.curve_number")->number() == 75);
  CHECK(!document.get("loss.initial_mm"));
}

TEST_CASE("a change takes out what it makes void") {
  CaseDocument document = small_from_values();
  document.append("sweep", {{"key", "loss.method"}, {"values", std::vector{"curve-number"}}});
  document.set("loss.method", "phi-index").set("loss.rate_mm_h", 2);
  CHECK(document.validate().study.scenario(0).loss == Loss(PhiIndexLoss{2.0}));
  CHECK(document.validate().study.sweeps.empty());
  CHECK(document.validate().warnings.has("sweep-replaced"));
  CHECK(!document.erase("loss").get("loss.method"));
}

TEST_CASE("every example means the same when it is written again, and loses no line") {
  for (const auto& entry : std::filesystem::directory_iterator(input("wisla").parent_path())) {
    if (entry.path().extension() != ".toml") continue;
    INFO(entry.path());
    const CaseDocument original = CaseDocument::from_file(entry.path());
    const std::string text = CaseDocument(original).set("simulation.seed", 99).text();
    std::istringstream lines(original.text());
    for (std::string line; std::getline(lines, line);) {
      if (!line.starts_with("seed")) CHECK(text.find(line) != std::string::npos);
    }
    CHECK(CaseDocument::from_text(text, entry.path()).validate().study.scenario(0) ==
          read_case(entry.path(), {"simulation.seed=99"}).study.scenario(0));
  }
}

TEST_CASE("a case from values is written for people, and their text stays text") {
  CaseDocument document;
  document.comment("", "Top").set("title", "a \"b\"\n[c]", "d\ne = 1");
  document.comment("routing.regression", "Two\nlines").comment_below("routing.regression", "\r[f]");
  document.set("routing.regression.k", CaseValue::table({{"a", 1.5}, {"b", 2}}));
  document.append("sweep", {{"key", "title"}}, "Why").comment("sweep", "All");
  CHECK(document.text() ==
        "# Top\ntitle = \"a \\\"b\\\"\\u000A[c]\"  # d\uFFFDe = 1\n\n# Two\n# lines\n[routing.regression]\n"
        "# \uFFFD[f]\nk = { a = 1.5, b = 2 }\n\n# All\n\n# Why\n[[sweep]]\nkey = \"title\"\n");
}

TEST_CASE("a large whole number is written in groups of digits") {
  CHECK(CaseDocument().set("simulation.events", 1'000'000).set("simulation.seed", 2024).text() ==
        "[simulation]\nevents = 1_000_000\nseed = 2024\n");
}

TEST_CASE("a case that moves keeps the way to its files") {
  CaseDocument document("study/case.toml");
  document.set("data_hub", "hub.txt")
      .set("storm.depth.file", "rain/depths.csv", "gauge 3")
      .set("observed.file", "/data/q.csv");
  document.move_to("study/fitted/case.toml");
  CHECK(document.get("data_hub")->text() == R"("../hub.txt")");
  CHECK(document.get("storm.depth.file")->text() == R"("../rain/depths.csv")");
  CHECK(document.text().find("depths.csv\"  # gauge 3\n") != std::string::npos);
  CHECK(document.get("observed.file")->text() == R"("/data/q.csv")");
}

TEST_CASE("faults and warnings have a code and a place") {
  const auto only = [](const std::function<void()>& step) {
    const std::vector<Diagnostic> faults = faults_of(step);
    REQUIRE(faults.size() == 1);
    return faults[0].code() + " " + faults[0].spelled([](auto name) { return "<" + std::string(name) + ">"; }).place();
  };
  const auto when_validated = [&](const CaseDocument& document) {
    return only([&] { std::ignore = document.validate(); });
  };
  CHECK(only([] { CaseDocument().set("loss.curve", 80); }) == "unknown case.toml: loss.curve");
  CHECK(only([] { CaseDocument::from_text("\n[loss"); }) == "malformed case.toml:2");
  CHECK(when_validated(small_from_values().erase("loss.curve_number")) == "missing case.toml: loss.curve_number");
  CHECK(when_validated(small_from_values().apply({"loss.curve_number=101"})) == "bad-value <set> loss.curve_number");
  CHECK(when_validated(small_from_values().set_by_option("hours", "storm.duration_h", 9)) == "conflict <hours>");
  CHECK(when_validated(
            small_from_values().append("sweep", {{"key", "loss.curve_number"}, {"values", std::vector{101}}})) ==
        "bad-value case.toml: sweep of loss.curve_number");
  CHECK(small_from_values().set("storm.depth.percent_per_degree", 7).validate().warnings.has("unused-key"));
}

TEST_CASE("each run of a study is the case with that run's values") {
  CaseDocument document = small_from_values();
  const std::vector<double> lengths{5, 5, 20}, hours{1, 3}, numbers{70, 80, 70, 90};
  document.append("sweep", {{"key", "catchment.channel_length_km"}, {"values", lengths}});
  document.append("sweep", {{"key", "storm.duration_h"}, {"values", hours}});
  document.append("sweep", {{"keys", std::vector{"loss.curve_number", "storm.pulses"}},
                            {"values", std::vector<std::vector<double>>{{70, 2}, {80, 2}, {70, 3}, {90, 4}}}});
  const Study study = document.validate().study;
  const std::vector pulses{2, 2, 3, 4};
  REQUIRE(run_count(study) == 24);
  for (std::size_t run = 0; run < 24; ++run) {
    CaseDocument alone = small_from_values();
    alone.set("catchment.channel_length_km", lengths[run / 8]).set("storm.duration_h", hours[run / 4 % 2]);
    alone.set("loss.curve_number", numbers[run % 4]).set("storm.pulses", pulses[run % 4]);
    CHECK(study.scenario(run) == alone.validate().study.scenario(0));
  }
  CHECK_THROWS_AS(study.scenario(24), std::out_of_range);
}
