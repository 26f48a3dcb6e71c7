#include "spate/ensemble/result_set.hh"

#include "spate/ensemble/design.hh"
#include "spate/ensemble/run_state.hh"
#include "support/catch.hh"

namespace spate {
namespace {

/// An envelope over eight durations, and one key varied by three percentages, of which only one needs a run.
Study swept_and_varied() {
  Sweep sweep{.keys = {"storm.duration_h"}};
  for (int hours = 1; hours <= 8; ++hours) {
    sweep.labels.push_back(std::to_string(hours));
    sweep.values.push_back({{hours, sweep.labels.back()}});
  }
  return {.simulation = {.aep = {0.01}},
          .sweeps = {sweep},
          .envelope = 0,
          .sensitivity = {{"loss.curve_number"}, {-10, 0, 90}, {{{.run = 8}, {.run = kBaseRun}, {}}}},
          .acceptance = {.records = 5}};
}

ScenarioResult flood_of_run(std::size_t run) {
  const auto peak = static_cast<double>(run + 1);
  ScenarioResult result{.peak_m3s = {{peak}, {peak}, {peak}}};
  for (const Output& output : declared_outputs()) add_output(result, output.label());
  result.warnings.add("doubt", "", std::string(1, static_cast<char>('a' + run)));
  return result;
}

TEST_CASE("the designs of a study follow each other, and say what is kept of their runs") {
  const Study study = swept_and_varied();
  const std::vector<Design> all = designs(study);
  REQUIRE(all.size() == 2);
  CHECK((all[0].run_name == "scenario" && all[0].size() == 8 && all[0].has_fits));
  CHECK((all[1].run_name == "variation" && all[1].first_run == 8 && !all[1].has_fits));
  CHECK(run_count(study) == 9);
  CHECK((records_of(study, 7) == 5 && records_of(study, 8) == 0));
  CHECK_THROWS_AS(design_of(study, 9), std::out_of_range);
  CHECK(designs(Study()).size() == 1);
}

TEST_CASE("a result set finds the envelope and the sensitivity, and merges warnings by their codes") {
  const Study study = swept_and_varied();
  ResultSet runs(study);
  const bool backwards = GENERATE(false, true);
  for (std::size_t i = 0; i < 9; ++i) {
    CHECK_THROWS_AS(runs.require_all(), std::logic_error);
    const std::size_t run = backwards ? 8 - i : i;
    runs.add(run, flood_of_run(run));
  }
  std::vector<std::int64_t> critical;
  const StudySummary summary =
      runs.summarise([](std::size_t run) { return flood_of_run(run).peak_m3s; },
                     [&](std::size_t, const Envelope& envelope) { critical = envelope.critical_scenario; });
  CHECK(critical == std::vector<std::int64_t>{7});
  CHECK(summary.sensitivity.at(0).at(0).peak_change_percent == std::vector{800.0});

  const std::vector<Diagnostic> warnings = summary.warnings.values();
  REQUIRE(warnings.size() == 8);
  CHECK(warnings[0] == Diagnostic("doubt", "", R"(a (in 1 of 8 scenarios: "1"))"));
  CHECK(warnings[5] == Diagnostic("doubt", "", "and 3 more like the last, with other numbers"));
  CHECK(warnings[6].code() == "critical-at-end");
  CHECK(warnings[7] == Diagnostic("doubt", "", "i (with loss.curve_number varied by -10%)"));
}

}  // namespace
}  // namespace spate
