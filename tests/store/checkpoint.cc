#include "spate/store/checkpoint.hh"

#include "spate/ensemble/tally.hh"
#include "store/result_support.hh"
#include "support/catch.hh"
#include "support/scenarios.hh"

namespace spate::result_test {
namespace {

Bytes bytes_in(const Tally& tally) {
  ByteWriter out;
  tally.write(out);
  return out.take();
}

void add_to(Tally& tally, const Bytes& bytes) {
  ByteReader in(bytes);
  tally.merge(in);
}

TEST_CASE("a tally of more than 2^32 events keeps its count and its floods through a checkpoint") {
  Scenario scenario = testing::wisla();
  scenario.simulation.series = GENERATE(Series::annual, Series::conditional);
  scenario.simulation.aep = {0.1};
  scenario.simulation.events = std::uint64_t{1} << 34;
  scenario.simulation.keep_events = 0;
  Simulator simulator(scenario);
  Tally tally(scenario);
  for (std::uint64_t block = 0; block < 16; ++block) tally.simulate(simulator, block);
  const double peak_m3s = tally.result().peak_m3s.value.at(0);
  while (tally.events() < scenario.simulation.events) add_to(tally, bytes_in(tally));

  const Folder folder;
  ResultSpool spool(folder / "checkpoint");
  spool.add(1, tally.result());
  write_checkpoint(folder / "checkpoint", {}, {{}, spool.flush(), {{0, std::make_shared<Bytes>(bytes_in(tally))}}},
                   spool);
  CHECK(folder.entries() == 1);

  CheckpointReader reader(folder / "checkpoint");
  Tally taken_up(scenario);
  add_to(taken_up, *reader.unfinished().at(0));
  std::vector<ScenarioResult> results{taken_up.result()};
  reader.each_finished([&](std::uint64_t, const ScenarioResult& result) { results.push_back(result); });
  REQUIRE(results.size() == 2);
  for (const ScenarioResult& result : results) {
    CHECK(result.events == scenario.simulation.events);
    CHECK(result.peak_m3s.value.at(0) == Approx(peak_m3s).epsilon(1e-9));
  }
}

}  // namespace
}  // namespace spate::result_test
