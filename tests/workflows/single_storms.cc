// The workflows that need no run: check, event and wave.
#include "spate/core/error.hh"
#include "spate/workflows/check.hh"
#include "spate/workflows/event.hh"
#include "spate/workflows/wave.hh"
#include "support/catch.hh"

namespace spate::single_storm_test {
namespace {

CaseDocument example(const std::string& name) {
  return CaseDocument::from_file(SPATE_SOURCE_DIR "/inputs/" + name + ".toml");
}

TEST_CASE("a check counts the events of a changed case, and estimates its run only if asked") {
  const CaseDocument document = example("wisla").set("simulation.events", 50'000);
  CHECK(!check_case(document, {.estimate = false}).estimate);
  const CheckedCase checked = check_case(document);
  CHECK(checked.total_events == 50'000);
  const std::vector<RanksEstimate>& by_ranks = checked.estimate.value().by_ranks;
  CHECK(by_ranks.front().wall_time_s > by_ranks.back().wall_time_s);
}

TEST_CASE("an event's options are checked, and their faults and doubts have places and codes") {
  const auto follow = [](const EventOptions& options) { return follow_event(example("wisla"), options); };
  CHECK_THROWS_WITH(follow({.storm = DesignStorm{1}}), Catch::Matchers::StartsWith("`aep`: found \"1\""));
  CHECK_THROWS_WITH(follow({.storm = DesignStorm{0.01, 100}}),
                    Catch::Matchers::StartsWith("`duration_h`: found 100 h"));
  CHECK_THROWS_WITH(follow({.storm = ReplayedStorm{std::uint64_t{1'000'000}}}),
                    Catch::Matchers::StartsWith("`replay`: "));
  CHECK(follow({.storm = DesignStorm{1e-4}}).warnings.has("extrapolated-rain"));
  CHECK(follow({.step_h = 24}).warnings.has("rows-miss-peak"));
  CHECK(follow({.step_h = 24, .rows_wanted = false}).warnings.empty());
}

TEST_CASE("the storm that is matched with a wave has its volume") {
  const BuiltWaves waves = build_waves({.peak_m3s = 100, .median_peak_m3s = 25, .match_duration = example("wisla")});
  CHECK(waves.area_km2 == 54);
  const FollowedEvent storm =
      follow_event(example("wisla"), {.storm = DesignStorm{0.01, waves.match.value().duration_h}});
  CHECK(storm.event.volume_m3 == Approx(waves.central.volume_m3).epsilon(1e-4));
  CHECK_THROWS_WITH(build_waves({.area_km2 = 54, .peak_m3s = 100}),
                    Catch::Matchers::StartsWith("give `median_peak_m3s`"));
}

}  // namespace
}  // namespace spate::single_storm_test
