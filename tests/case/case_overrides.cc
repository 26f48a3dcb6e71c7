// Settings and sweeps.
#include "case/case_support.hh"

using namespace spate;
using namespace spate::case_test;

namespace {

Distribution curve_number(const Scenario& scenario) { return std::get<CurveNumberLoss>(scenario.loss).curve_number; }

/// The sweep's first key stands on line 26.
std::string swept(const std::string& sweep) { return kSmall + "[[sweep]]\n" + sweep + "\n"; }

const std::string kNumbers = "key = \"loss.curve_number\"\nvalues = [70, 75.5]";
const std::string kMethods = "key = \"routing.method\"\nvalues = [\"wackermann\", \"nonlinear-storage\"]";

}  // namespace

TEST_CASE("a setting changes, adds and reaches inside") {
  const Case wisla = read_case(input("wisla"),
                               {"loss.curve_number=70", "loss.curve_number = 75", "title=2024", "simulation.events=2e3",
                                "simulation.sampling=random", "simulation.aep=0.02", "simulation.seed=9007199254740993",
                                "baseflow.flow_m3s=.5", "storm.duration_h.mean=1.5"});
  const Scenario scenario = wisla.study.scenario(0);
  CHECK(wisla.study.title == "2024");
  CHECK(curve_number(scenario) == Distribution(75.0));
  CHECK(scenario.simulation.events == 2000);
  CHECK(scenario.simulation.seed == 9007199254740993U);
  CHECK(scenario.simulation.sampling == Sampling::random);
  CHECK(scenario.simulation.aep == std::vector{0.02});
  CHECK(scenario.baseflow.flow_m3s == Distribution(0.5));
  CHECK(scenario.storm.duration_h == Distribution(CubeRootNormal{2, 1.5, 0.502, {3, 72}}));
}

TEST_CASE("a setting drops the file's keys that it makes void") {
  const Scenario storage = first(kSmall, {"routing.k=3", "routing.method=nonlinear-storage", "routing.m=0.8"});
  CHECK(std::get<NonlinearStorageRouting>(storage.routing).k == Distribution(3.0));
  CHECK(read_case(input("severn"), {"simulation.series=annual"}).study.simulation.series == Series::annual);
  CHECK(read_case(input("severn"), {"simulation.years=100"}).study.simulation.events == 500);
  CHECK(read_case(input("severn"), {"storm.duration_h.distribution=uniform"}).study.scenario(0).storm.duration_h ==
        Distribution(Uniform{{1, 100}}));
  const Case fixed = read_case(input("wisla"), {"storm.pattern.alpha=2", "storm.pattern.beta=3"});
  CHECK(std::holds_alternative<BetaPattern>(fixed.study.scenario(0).storm.pattern));
}

TEST_CASE("bad settings name their option as their place") {
  check_refused(kSmall, {"loss.curve_number=120"}, "`set` loss.curve_number", "found 120");
  check_refused(kSmall, {"curve_number=70"}, "`set` curve_number", "did you mean loss.curve_number?");
  check_refused(kSmall, {"loss.curve_number"}, "`set` loss.curve_number", "KEY=VALUE");
  check_refused(kSmall, {"simulation.aep=[0.1,"}, "`set` simulation.aep", "not valid TOML");
  check_refused(kSmall, {"routing.k=3"}, "`set` routing.k", "belongs to method");
  check_refused(kSmall, {"title=\xFF"}, "`set` title", "not valid TOML");
  check_refused(kSmall, {"routing.method=nonlinear-storage", "routing.k=3", "routing.m=1", "routing.split=0"},
                "`set` routing.split", "belongs to method");
}

TEST_CASE("a case's text reproduces it") {
  CHECK(read("# kept\n" + kSmall).text == "# kept\n" + kSmall);
  const Case set = read(swept(kNumbers), {"title=a \"b\"\\\n[loss]", "catchment.area_km2=0.30000000000000004",
                                          R"(routing={method="nonlinear-storage", k=1e-3, m=1.0})",
                                          R"(baseflow.flow_m3s={distribution="choice", values=[1, 2]})"});
  const Case again = read(set.text, {"simulation.aep=[0.1, 0.01]"});
  CHECK(again.text == set.text);
  CHECK(again.study.title == "a \"b\"\\\n[loss]");
  CHECK(again.study.scenario(1).catchment.area_km2 == 0.1 + 0.2);
  CHECK(curve_number(again.study.scenario(1)) == Distribution(75.5));
}

TEST_CASE("a sweep never hides a setting") {
  const Case pinned = read(swept(kNumbers), {"loss.curve_number=60"});
  CHECK(scenario_count(pinned.study) == 1);
  CHECK(curve_number(pinned.study.scenario(0)) == Distribution(60.0));
  CHECK(pinned.warnings.size() == 1);
  check_refused(swept("keys = [\"catchment.area_km2\", \"catchment.slope\"]\nvalues = [[1, 0.1]]"),
                {"catchment.slope=0.2"}, "`set` catchment.slope", "would overwrite");
  check_refused(swept(kNumbers), {R"(loss={method="curve-number", curve_number=60})"}, "`set` loss", "would overwrite");
  CHECK(scenario_count(read(swept(kNumbers), {"sweep=[]"}).study) == 1);
}

TEST_CASE("sweeps multiply, the first varying slowest") {
  const Study study = read_case(input("wisla-scenarios")).study;
  REQUIRE(scenario_count(study) == 16);
  CHECK(curve_number(study.scenario(6)) == Distribution(84.7));
  CHECK(study.scenario(6).storm.depth_factor == Distribution(1.1));
  CHECK(label(study, 6) == "damaged forest, factor = 1.1");
}

TEST_CASE("linked keys move together") {
  const Study study =
      read(swept("keys = [\"catchment.area_km2\", \"catchment.slope\"]\nvalues = [[5, 0.1], [50, 0.01]]")).study;
  CHECK(study.sweeps[0].units == std::vector<std::string>{"km2", "1"});
  CHECK(label(study, 1) == "area_km2 = 50, slope = 0.01");
  CHECK(std::get<WackermannRouting>(study.scenario(1).routing).k1_h == wackermann_ignar_1993(4, 0.01).k1_h);
}

TEST_CASE("evenly spaced values are the ones a user would type") {
  const Study study = read(swept("key = \"storm.depth.factor\"\nfrom = 0.1\nto = 1.1\ncount = 1001")).study;
  CHECK(study.sweeps[0].values[200][0].number == 0.3);
  CHECK(study.scenario(200).storm.depth_factor == Distribution(0.3));
  CHECK(study.scenario(1000).storm.depth_factor == Distribution(1.1));
  CHECK(study.simulation.keep_events == 999);
}

TEST_CASE("a sweep over methods or whole tables") {
  const Study methods = read(swept(kMethods), {"routing.k=3", "routing.m=1"}).study;
  CHECK(std::holds_alternative<WackermannRouting>(methods.scenario(0).routing));
  CHECK(std::holds_alternative<NonlinearStorageRouting>(methods.scenario(1).routing));
  CHECK(label(methods, 1) == "routing.method = nonlinear-storage");

  const Study tables =
      read(
          swept("key = \"storm.pattern\"\nvalues = [{method = \"uniform\"}, {method = \"beta\", alpha = 2, beta = 3}]"))
          .study;
  CHECK(std::get<BetaPattern>(tables.scenario(1).storm.pattern).beta == Distribution(3.0));
  CHECK(!tables.sweeps[0].values[1][0].number);
}

TEST_CASE("bad sweeps") {
  const auto refused = [](const std::string& sweep, const std::string& where, const std::string& says) {
    check_refused(swept(sweep), {}, "case.toml:" + where, says);
  };
  refused("key = \"loss.curve_no\"\nvalues = [1]", "26: sweep of loss.curve_no", "did you mean loss.curve_number?");
  refused("key = \"routing.k\"\nvalues = [1,\n2]", "27: sweep of routing.k", "belongs to method");
  refused("key = \"simulation.aep\"\nvalues = [[0.1]]", "26: sweep of simulation.aep", "cannot be swept");
  refused(kNumbers + "\n[[sweep]]\n" + kNumbers, "29: sweep of loss.curve_number", "swept already");
  refused(kNumbers + "\nlabels = [\"a\"]", "28: sweep.labels", "expected 2");
  refused("key = \"storm.duration_h\"\nvalues = []", "27: sweep.values", "one or more");
  refused("key = \"storm.duration_h\"\nvalues = [1, 7]\n[[sweep]]\n" + kNumbers, "27: sweep of storm.duration_h",
          "outside");
  refused("keys = [\"catchment.area_km2\", \"catchment.slope\"]\nvalues = [[1]]", "27: sweep.values", "list of 2");
  refused("key = \"storm.duration_h\"\nfrom = 1\nto = 2\ncount = 500_001\n[[sweep]]\n" + kNumbers, "25: sweep",
          "the limit is 1000000");
  check_refused(kSmall + "[sweep]\n" + kNumbers, {}, "case.toml:25: sweep", "double brackets");
  CHECK(problems(swept("key = \"loss.curve_number\"\nfrom = 50\nto = 150\ncount = 500")).size() == 6);
}

TEST_CASE("a problem that needs two sweeps together is found") {
  check_refused(swept("key = \"storm.duration_h\"\nvalues = [2, 5]\n[[sweep]]\nkey = \"storm.depth.duration_h\"\n"
                      "values = [[1, 6], [1, 4]]"),
                {}, "sweep of storm.duration_h", "found 5 h, outside the 1 to 4 h");
}
