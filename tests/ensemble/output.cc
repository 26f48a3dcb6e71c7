#include "spate/ensemble/output.hh"

#include <algorithm>

#include "spate/ensemble/result_bytes.hh"
#include "spate/ensemble/tally.hh"
#include "support/catch.hh"
#include "support/scenarios.hh"

namespace spate {
namespace {

TEST_CASE("one more output is tallied, merged and sent like the others, and leaves them as they were") {
  Scenario scenario = testing::wisla();
  scenario.simulation = {.events = 8 * kBlockEvents, .aep = {0.5, 0.1}};
  scenario.simulation.series = GENERATE(Series::annual, Series::conditional);
  std::vector<Output> outputs(declared_outputs().begin(), declared_outputs().end());
  outputs.push_back({.place = "dam", .variable = "excess", .column = Quantity::excess_mm});

  Simulator simulator(scenario);
  Tally plain(scenario);
  Tally whole(scenario, outputs);
  for (std::uint64_t block = 0; block < block_count(scenario.simulation); ++block) {
    plain.simulate(simulator, block);
    Tally part(scenario, outputs);
    part.simulate(simulator, block);
    ByteWriter out;
    part.write(out);
    const Bytes sent = out.take();
    ByteReader in(sent);
    whole.merge(in);
  }
  ByteWriter out;
  write_result(out, whole.result());
  const Bytes sent = out.take();
  ByteReader in(sent);
  const ScenarioResult result = read_result(in);

  CHECK(result.peak_m3s.value == plain.result().peak_m3s.value);
  CHECK(whole.widest_interval_percent() == plain.widest_interval_percent());
  CHECK_FALSE(has_output(plain.result(), "dam/excess"));
  CHECK(&output_estimates(result, "peak") == &result.peak_m3s);
  CHECK(output_curve(result, "dam/excess").size() == result.curve_volume_m3.size());
  std::vector<double> volume_m3 = output_estimates(result, "dam/excess").value;
  for (double& each : volume_m3) each *= outputs[1].scale(scenario);
  CHECK(volume_m3 == result.volume_m3.value);
}

}  // namespace
}  // namespace spate
