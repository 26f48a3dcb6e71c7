#include <cmath>

#include "case/case_support.hh"

namespace spate::case_test {
namespace {

std::string varying(const std::string& key, const std::string& percent = "[25]") {
  return kSmall + "[sensitivity]\nkeys = [\"" + key + "\"]\npercent = " + percent + "\n";
}

TEST_CASE("a percentage of a distribution multiplies each of its draws") {
  for (const std::string keys :
       {R"("uniform", min = 1, max = 3)", R"("normal", mean = 2, sd = 1, min = 0.5)",
        R"("lognormal", log_mean = -0.3, log_sd = 0.4, max = 2)", R"("exponential", mean = 2, min = 1, max = 9)",
        R"("cube-root-normal", shift = 2, mean = 1.6, sd = 0.5, min = 3, max = 40)",
        R"("beta", mean = 2, sd = 0.5, min = 1, max = 5)", R"("choice", values = [1, 2, 7])"}) {
    INFO(keys);
    const Study study =
        read(varying("baseflow.flow_m3s", "[25, -100]"), {"baseflow.flow_m3s={distribution = " + keys + "}"}).study;
    REQUIRE(run_count(study) == 3);
    for (const double p : {0.01, 0.4, 0.9}) {
      const auto flow = [&](std::size_t run) {
        return quantile(study.scenario(run).baseflow.flow_m3s, p, Tail::upper);
      };
      CHECK(std::abs(flow(1) / flow(0) - 1.25) < 1e-9);
      CHECK(flow(2) == 0);
    }
  }
}

TEST_CASE("a variation runs up to the end of its key's range, and is never clamped") {
  const Study study = read(varying("loss.curve_number", "[25, 26, 0, -100]")).study;
  const std::vector<Variation>& row = study.sensitivity.variations.at(0);
  CHECK((scenario_count(study) == 1 && run_count(study) == 2));
  CHECK((row[0].value == 100 && row[0].run == 1));
  CHECK((!row[1].run && row[1].out_of_range.starts_with("loss.curve_number: found 100.8")));
  CHECK(row[2].run == kBaseRun);
  CHECK(!row[3].run);
  CHECK(!read(varying("storm.duration_h", "[-60]")).study.sensitivity.variations[0][0].run);  // below the table
}

TEST_CASE("defaults and lists can be varied, and a zero gets a warning") {
  CHECK(median(read(varying("storm.depth.factor")).study.scenario(1).storm.depth_factor) == 1.25);
  CHECK(run_count(read(varying("storm.depth.depth_mm")).study) == 2);
  CHECK(read(varying("baseflow.flow_m3s")).warnings.at(0).find("is 0 in the base case") != std::string::npos);
  CHECK(read(varying("catchment.slope", "[-0.1, 0.1]")).warnings.at(0).find("is 10, not") != std::string::npos);
  CHECK(run_count(read(varying("catchment.slope"), {"sensitivity.keys=[]"}).study) == 1);
}

TEST_CASE("a key that has no percentage is refused") {
  const std::string where = ":26: sensitivity.keys";
  check_refused(varying("loss.curve_numbr"), {}, where, "curve_number");
  check_refused(varying("loss.method"), {}, where, "is not a number");
  check_refused(varying("loss"), {}, where, "is a table");
  check_refused(varying("loss.initial_mm"), {}, where, "the base case uses curve-number");
  check_refused(varying("loss.curve_number.mean"), {}, where, "not a distribution");
  check_refused(varying("routing.k1_h"), {}, where, "gives no routing.k1_h");
  check_refused(varying("simulation.seed"), {}, where, "steers the run");
  check_refused(varying(R"(catchment.slope", "catchment.slope)"), {}, where, "twice");
  check_refused(varying("catchment.slope", "[5, 5]"), {}, "sensitivity.percent", "twice");
  check_refused(varying("catchment.slope", "[-101]"), {}, "sensitivity.percent", "-100");
  check_refused(kSmall + "[sensitivity]\n", {}, "sensitivity.keys", "missing");
  check_refused(kSmall + "[[sweep]]\nkey = 'sensitivity.percent'\nvalues = [1]", {}, "percent", "cannot be swept");
}

TEST_CASE("one sweep at most has the envelope") {
  const std::string areas = "[[sweep]]\nkey = 'catchment.area_km2'\nvalues = [1, 2]\n";
  const std::string durations = "[[sweep]]\nkey = 'storm.duration_h'\nvalues = [1, 2]\nenvelope = true\n";
  CHECK(read(kSmall + areas + durations).study.envelope == 1);
  check_refused(kSmall + areas + "envelope = true\n" + durations, {}, ":32: sweep.envelope", "catchment.area_km2");
}

}  // namespace
}  // namespace spate::case_test
