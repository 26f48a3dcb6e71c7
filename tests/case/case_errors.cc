// Bad cases: each fault gives one problem, at its own line and key.
#include "case/case_support.hh"

using namespace spate;
using namespace spate::case_test;

namespace {

void refused(const std::string& from, const std::string& to, const std::string& where, const std::string& says) {
  check_refused(edited(from, to), {}, "case.toml:" + where, says);
}

void refused_curve_number(const std::string& table, const std::string& member, const std::string& says) {
  refused("= 80", "= { distribution = " + table + " }", "21: loss.curve_number" + member, says);
}

}  // namespace

TEST_CASE("unknown keys and methods") {
  refused("curve_number", "curve_numbre", "21: loss.curve_numbre", "did you mean curve_number?");
  refused("area_km2", "area", "2: catchment.area", "did you mean area_km2?");
  refused("slope", "Slope", "4: catchment.Slope", "did you mean slope?");
  refused("[routing]", "[routng]", "22: routng", "did you mean routing?");
  refused("method = \"uniform\"", "metod = \"uniform\"", "18: storm.pattern.metod", "did you mean method?");
  refused("= 80", "= 80\nseed = 2", "22: loss.seed", "simulation.seed");
  refused("= 80", "= 80\ninitial_mm = 2", "22: loss.initial_mm", "belongs to method initial-continuing");
  refused("\"wackermann\"", "\"wakerman\"", "23: routing.method", "did you mean wackermann?");
  refused("ignar-1993", "ignar", "24: routing.regression", "ignar-1993");
}

TEST_CASE("missing and rival keys") {
  refused("curve_number = 80\n", "", "19: loss.curve_number", "missing");
  refused("slope = 0.04\n", "", "23: routing.regression", "catchment.slope");
  refused("ari_years", "aep = [0.5, 0.01]\nari_years", "13: storm.depth.ari_years", "both aep and ari_years");
  check_refused(edited("[storm.pattern]\nmethod = \"uniform\"\n", ""), {}, "storm.pattern", "missing");
}

TEST_CASE("numbers out of range or of the wrong kind") {
  refused("= 10", "= nan", "2: catchment.area_km2", "found nan");
  refused("= 10", "= inf", "2: catchment.area_km2", "found inf");
  refused("= 10", "= \"10\"", "2: catchment.area_km2", "found the text");
  refused("= 10", "= 2020-01-01", "2: catchment.area_km2", "date");
  refused("0.04", "0", "4: catchment.slope", "found 0");
  refused("= 80", "= 100.5", "21: loss.curve_number", "to 100");
  refused("= 80", "= 0", "21: loss.curve_number", "found 0");
  CHECK(problems(edited("= 80", "= 100")).empty());
}

TEST_CASE("bad [simulation]") {
  const std::string aep = "aep = [0.1, 0.01]";
  refused(aep, "aep = [50, 100]", "6: simulation.aep", "1 in 50 years is 0.02");
  refused(aep, "aep = [1]", "6: simulation.aep", "1% is 0.01");
  refused(aep, "aep = [1e-10]", "6: simulation.aep", "1e-09");
  refused(aep, "aep = [0.1, 0.2, 0.1]", "6: simulation.aep", "twice");
  refused(aep, "aep = []", "6: simulation.aep", "found 0");
  refused(aep, "events = 1_000_000_000_001", "6: simulation.events", "1e+12");
  refused(aep, "events = 2.5", "6: simulation.events", "whole");
  refused(aep, "keep_events = 2e6", "6: simulation.keep_events", "1e+06");
  refused(aep, "years = 100", "6: simulation.years", "series partial");
  refused(aep, "series = \"partial\"", "5: simulation.events_per_year", "missing");
  refused(aep, aep + "\nseries = \"partial\"\nevents_per_year = 0.1", "6: simulation.aep", "below 0.09516");
  refused(aep, "years = 1e12\nseries = \"partial\"\nevents_per_year = 5", "6: simulation.years", "5e+12 events");
}

TEST_CASE("bad depth tables") {
  refused("[20, 60]", "[20]", "15: storm.depth.depth_mm", "expected 2");
  refused("[20, 60]", "[20, nan]", "15: storm.depth.depth_mm", "found nan");
  refused("[20, 60]", "[60, 40]", "15: storm.depth.depth_mm", "falls with rarity");
  refused("  [20, 60],\n", "", "13: storm.depth.depth_mm", "one for each of duration_h");
  refused("[2, 100]", "[2, 2]", "12: storm.depth.ari_years", "twice");
  refused("ari_years", "aep", "12: storm.depth.aep", "return period");
  refused("[1, 6]", "[6, 1]", "11: storm.depth.duration_h", "above the one before");
  refused("duration_h = 2", "duration_h = 7", "8: storm.duration_h", "outside the 1 to 6 h");
  refused("duration_h = 2", R"(duration_h = { distribution = "exponential", mean = 2, min = 1 })",
          "8: storm.duration_h", "outside the 1 to 6 h");
}

TEST_CASE("bad distributions") {
  refused_curve_number(R"("beta", mean = 80, sd = 40, min = 0, max = 100)", "", "impossible beta");
  refused_curve_number(R"("beta", mean = 80, sd = 1, min = 0, max = 70)", "", "impossible beta");
  refused_curve_number(R"("normal", mean = 80, sd = 5, min = 1)", "", "above 100");
  refused_curve_number(R"("normal", mean = 80, sd = 5, max = 100)", "", "below 0");
  refused_curve_number(R"("normal", mean = 80, sd = 0, min = 1, max = 99)", ".sd", "above 0");
  refused_curve_number(R"("normal", mean = 0.8, sd = 0.1, min = 50, max = 99)", "", "next to nothing");
  refused_curve_number(R"("uniform", min = 80, max = 80)", "", "min must be below max");
  refused_curve_number(R"("uniform", min = 80, max = inf)", ".max", "found inf");
  refused_curve_number(R"("uniform", min = 70, max = 80, sd = 1)", ".sd", "belongs to distribution");
  refused_curve_number(R"("exponential", mean = -1, max = 99)", ".mean", "above 0");
  refused_curve_number(R"("choice", values = [0, 80])", "", "found the value 0");
  refused_curve_number(R"("choice", values = [])", ".values", "empty");
  refused_curve_number(R"("gauss")", ".distribution", "normal");
  check_refused(kSmall, {R"(routing.k1_h={distribution="lognormal", log_mean=4, log_sd=2})"}, "routing.k1_h",
                "one draw in a million");
}

TEST_CASE("bad patterns") {
  const std::string uniform = "\"uniform\"";
  refused(uniform, "\"library\"\nfile = \"absent.csv\"", "19: storm.pattern.file", "no such file");
  refused(uniform, "\"library\"\nfile = \"patterns.csv\"\ngroup_edges_h = [2]", "20: storm.pattern.group_edges_h",
          "up to 2 h");
  refused(uniform, "\"curve\"\ntime = [0, 1]\ncumulative = [0, 100]", "20: storm.pattern.cumulative", "0 to 1");
  refused(uniform, "\"curve\"\ntime = [0, 0.5]\ncumulative = [0, 1]", "19: storm.pattern.time", "end at 1");
  refused(uniform, "\"curve\"\ntime = [0, 0.5, 1]\ncumulative = [0, 1]", "20: storm.pattern.cumulative", "expected 3");
  refused(uniform, "\"beta\"\nalpha = 0\nbeta = 1", "19: storm.pattern.alpha", "found 0");
  refused(uniform, "\"beta\"\nlog_mean = [1]\nlog_sd = [1, 1]", "19: storm.pattern.log_mean", "two values");
}

TEST_CASE("all problems come in one go, in the order of their lines") {
  const auto found = problems(edited("0.04", "0", edited("= 80", "= 120\nfoo = 1", edited("[20, 60]", "[20]"))));
  REQUIRE(found.size() == 4);
  CHECK(found[0].where.ends_with(":4: catchment.slope"));
  CHECK(found[3].where.ends_with(":22: loss.foo"));
}

TEST_CASE("files that are no case") {
  refused("= 10", "= 10,5", "2", "not valid TOML");
  check_refused("", {}, "case.toml", "empty");
  check_refused(std::string("\x89HDF\r\n\x1a\n\0\0\1", 11), {}, "case.toml", "not text");
  check_refused("a = " + std::string(100'000, '['), {}, "case.toml:1", "nested");
  std::string long_key;
  for (int i = 0; i < 200'000; ++i) long_key += "a.";
  check_refused(long_key + "a = 1", {}, "case.toml:1", "nested");
  CHECK(problems("# " + long_key + "\ntitle = '" + long_key + "'\n" + kSmall).empty());
  CHECK_THROWS_AS(read_case(input("").parent_path()), InputError);
  CHECK_THROWS_AS(read_case(input("absent")), InputError);
}
