#include <cmath>

#include "case/case_support.hh"
#include "spate/case/document.hh"
#include "spate/ensemble/realisation.hh"

namespace spate::case_test {
namespace {

const std::string kTenth = R"({ distribution = "uniform", min = 0.9, max = 1.1 })";
const std::string kTenthFactor = R"({ distribution = "uniform", min = 0.9, max = 1.1, factor = true })";
const std::string kSeventies = R"({ distribution = "uniform", min = 70, max = 90 })";
const std::string kRandomDuration = R"(storm.duration_h={ distribution = "uniform", min = 2, max = 4 })";

/// The entry is on line 26.
std::string unknown(const std::string& key, const std::string& distribution) {
  return kSmall + "[uncertainty.keys]\n\"" + key + "\" = " + distribution + "\n";
}

void check_key_refused(const std::string& key, const std::string& distribution, const std::string& says,
                       const Settings& settings = {}) {
  check_refused(unknown(key, distribution), settings, ":26: uncertainty.keys.\"" + key + '"', says);
}

double curve_number(const Scenario& scenario) { return median(std::get<CurveNumberLoss>(scenario.loss).curve_number); }

TEST_CASE("each realisation fixes its values, after a control with the case's own") {
  const Study study = read(unknown("loss.curve_number", kSeventies), {"simulation.sampling=random"}).study;
  REQUIRE(run_count(study) == 1 + 1 + 1024);
  CHECK(study.uncertainty.keys == std::vector<std::string>{"loss.curve_number"});
  CHECK((curve_number(study.scenario(0)) == 80 && curve_number(study.scenario(1)) == 80));
  CHECK(curve_number(study.scenario(2)) == Approx(70 + 20 * 0.5 / 1024));
  const Simulation simulation = study.scenario(1025).simulation;
  CHECK((simulation.events == 16'384 && simulation.sampling == Sampling::sobol && simulation.keep_events == 0));
  CHECK_THROWS_AS(study.scenario(1026), std::out_of_range);
  CHECK(run_count(read(unknown("loss.curve_number", kSeventies), {"uncertainty.realisations=0"}).study) == 1);
}

TEST_CASE("a mixed sample takes one key from the second sample, and the rest from the first") {
  const std::string text = unknown("loss.curve_number", kSeventies) + R"("storm.depth.factor" = )" + kTenth;
  const Study study = read(text, {"uncertainty.realisations=64", "uncertainty.indices=true"}).study;
  REQUIRE(run_count(study) == 2 + 4 * 64);
  const auto at = [&](std::size_t sample) { return study.scenario(2 + 64 * sample + 5); };
  CHECK((at(0).loss != at(1).loss && at(0).storm != at(1).storm));
  CHECK((at(2).loss == at(1).loss && at(2).storm == at(0).storm));
  CHECK((at(3).loss == at(0).loss && at(3).storm == at(1).storm));
}

TEST_CASE("a doubt about a distribution or a table is a factor on it") {
  const Study random = read(unknown("storm.duration_h", kTenth), {kRandomDuration}).study;
  const UncertainParameter& factor = random.uncertainty.parameters.at(0);
  CHECK(factor.applied == Applied::factor);
  CHECK(support(random.scenario(2).storm.duration_h).max == Approx(4 * factor.values[0]));
  const Study table = read(unknown("storm.depth.depth_mm", kTenth)).study;
  CHECK(std::get<TableDepth>(table.scenario(2).storm.depth).depth_mm[1][1] == Approx(60 * factor.values[0]));

  const Case slip =
      read(unknown("storm.duration_h", R"({ distribution = "uniform", min = 1.2, max = 1.4 })"), {kRandomDuration});
  CHECK(slip.warnings.has("own-value-outside"));
}

TEST_CASE("a derived value, or a number inside a distribution, may be unknown") {
  const Study derived = read(unknown("routing.k1_h", kTenth)).study;
  CHECK(median(std::get<WackermannRouting>(derived.scenario(2).routing).k1_h) == Approx(0.9).margin(0.001));
  const Study inner =
      read(unknown("storm.duration_h.max", R"({ distribution = "normal", mean = 4, sd = 0.1 })"), {kRandomDuration})
          .study;
  CHECK(support(inner.scenario(2).storm.duration_h).max == inner.uncertainty.parameters[0].values[0]);
}

TEST_CASE("an offset is added to each scenario's own value") {
  const std::string offset = R"({ distribution = "uniform", min = -4, max = 4, offset = true })";
  const Case input =
      read(unknown("loss.curve_number", offset), {R"(sweep=[{ key = "loss.curve_number", values = [60, 70] }])"});
  CHECK(curve_number(input.study.scenario(2 + 1025 + 1)) == Approx(66).margin(0.01));
  CHECK(input.warnings.empty());
  check_key_refused("storm.depth.depth_mm", offset, "takes no offset");
  check_key_refused("loss.curve_number", edited("true", "true, factor = true", offset), "either factor");
}

TEST_CASE("a sweep that a band would miss, or that leaves a doubt out, is warned of") {
  const std::string slopes = R"(sweep=[{ key = "catchment.slope", values = [0.02, 0.04] }])";
  CHECK(read(unknown("routing.k1_h", kTenth), {slopes}).warnings.has("sweep-not-in-band"));
  CHECK(read(unknown("loss.curve_number", kSeventies), {slopes}).warnings.empty());
  const Case methods = read(unknown("loss.curve_number", kSeventies),
                            {R"(sweep=[{ key = "loss.method", values = ["initial-continuing", "curve-number"] }])",
                             "loss.initial_mm=5", "loss.continuing_mm_h=1"});
  CHECK(methods.warnings.has("doubt-not-in-scenario"));
}

TEST_CASE("a swept key cannot have its place taken") {
  const std::string sweep = R"(sweep=[{ key = "loss.curve_number", values = [60, 70] }])";
  check_key_refused("loss.curve_number", kSeventies, "is swept", {sweep});
  const Study study = read(unknown("loss.curve_number", kTenthFactor), {sweep}).study;
  CHECK(curve_number(study.scenario(2 + 1025 + 1)) == Approx(70 * study.uncertainty.parameters[0].values[0]));
  check_key_refused("loss.curve_number", kTenthFactor, "in scenario 1",
                    {R"(sweep=[{ key = "loss.curve_number", values = [60, 95] }])"});
}

TEST_CASE("an entry may be written as nested keys, and changed or dropped by a setting") {
  const std::string nested = kSmall + "[uncertainty.keys]\nloss.curve_number = " + kSeventies + "\n";
  for (const std::string& text : {nested, unknown("loss.curve_number", kSeventies)}) {
    const Case input =
        read(text, {R"(uncertainty.keys."loss.curve_number".max=82)", "uncertainty.keys.storm.depth.factor=" + kTenth});
    const std::vector<UncertainParameter>& all = input.study.uncertainty.parameters;
    CHECK((all.size() == 2 && all[0].values.back() == Approx(82).margin(0.01) && all[1].name == "storm.depth.factor"));
    CHECK(read(input.text).study.uncertainty.parameters.at(1).values == all[1].values);
    CHECK(read(input.text, {"uncertainty.keys.loss.curve_number=false"}).study.uncertainty.keys.size() == 1);
  }
}

TEST_CASE("a file of sets that is dropped stays so when the case moves to another folder") {
  CaseDocument document = CaseDocument::from_text(unknown("loss.curve_number", kSeventies));
  CHECK(document.apply({"uncertainty.file="}).move_to("elsewhere/case.toml").validate().study.uncertainty.file.empty());
}

TEST_CASE("a distribution that can leave its key's range is refused") {
  check_key_refused("loss.curve_number", R"({ distribution = "normal", mean = 80, sd = 1, min = 60 })", "above 100");
  check_key_refused("catchment.slope", R"({ distribution = "normal", mean = 0.04, sd = 0.001 })", "below 0");
  check_key_refused("storm.duration_h", R"({ distribution = "uniform", min = 1, max = 7 })",
                    "with storm.duration_h = 7 it is refused");
  check_key_refused("loss.curve_number", R"({ distribution = "lognormal", log_mean = 0, log_sd = 0.1, factor = true })",
                    "with loss.curve_number times 1.6");
  check_key_refused("storm.depth.depth_mm", R"({ distribution = "normal", mean = 1, sd = 0.1 })", "below 0");
  const std::string crossing = unknown("storm.duration_h.min", R"({ distribution = "uniform", min = 1, max = 3.9 })") +
                               R"("storm.duration_h.max" = { distribution = "uniform", min = 2.1, max = 5 })";
  check_refused(crossing, {kRandomDuration}, "uncertainty", "do not go together");
}

TEST_CASE("a key that the case does not use is refused") {
  check_key_refused("loss.curve_numbre", kTenth, "did you mean loss.curve_number");
  check_key_refused("loss.initial_mm", kTenth, "uses curve-number");
  check_key_refused("continuous.rain_factor", kTenth, "has no [continuous]");
  check_key_refused("simulation.seed", kTenth, "steers the run");
  check_key_refused("storm.depth.percent_per_degree", kTenth, "changes no flood");
  check_key_refused("baseflow.flow_m3s", kTenthFactor, "gives it as 0");
  check_key_refused("catchment.slope", kTenthFactor, "changes no flood",
                    {R"(routing={ method = "scs", shape = "triangular", concentration_h = 2 })"});
}

TEST_CASE("other slips in [uncertainty] are refused") {
  check_key_refused("loss.curve_number", "80", "expected a distribution");
  check_refused(kSmall + "[uncertainty]\nindices = true\n", {}, "uncertainty", "nothing is uncertain");
  const std::string text = unknown("loss.curve_number", kSeventies);
  check_refused(text + "loss.curve_number = " + kSeventies, {}, "\"loss.curve_number\"", "uncertain already");
  check_refused(edited(".keys]", "]", text), {}, "\"loss.curve_number\"", "under the heading [uncertainty.keys]");
  check_refused(text, {"uncertainty.keys.catchment.slope=false"}, "catchment.slope", "no such entry to drop");
  check_refused(text, {"uncertainty.confidence=90"}, "uncertainty.confidence", "from 0.5 to 0.999");
  check_refused(text, {R"(sweep=[{ key = "uncertainty.confidence", values = [0.8] }])"}, "confidence",
                "cannot be swept");
  check_refused(text, {R"(sweep=[{ key = "catchment.area_km2", from = 1, to = 2, count = 10000 }])"},
                "uncertainty.realisations", "the limit is 10,000,000 runs");
  CHECK(read(text, {"uncertainty.realisations=20"}).warnings.has("few-realisations"));
  CHECK(read(text, {"loss.curve_number=82"}).warnings.has("setting-not-in-band"));
  CHECK(read(unknown("loss.curve_number", kTenthFactor), {"loss.curve_number=82"}).warnings.empty());
}

}  // namespace
}  // namespace spate::case_test
