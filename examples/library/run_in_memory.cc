// Builds a case in memory and runs it, alone or under mpirun. If it is killed, start it again: it goes on from its
// checkpoint, brook.h5.checkpoint.
#include <cstddef>
#include <exception>
#include <iostream>
#include <spate/case/document.hh>
#include <spate/workflows/run.hh>
#include <vector>

namespace {

spate::CaseDocument brook() {
  spate::CaseDocument document;
  document.set("title", "A brook")
      .set("catchment.area_km2", 54.0)
      .set("simulation.events", 200'000)
      .set("simulation.aep", std::vector{0.5, 0.1, 0.01})
      .set("storm.duration_h", 12.0)
      .set("storm.depth.method", "table")
      .set("storm.depth.aep", std::vector{0.5, 0.1, 0.01, 0.001})
      .set("storm.depth.duration_h", std::vector{6.0, 24.0})
      .set("storm.depth.depth_mm", std::vector<std::vector<double>>{{41, 67, 100, 133}, {63, 103, 154, 205}})
      .set("storm.pattern.method", "uniform")
      .set("loss.method", "curve-number")
      .set("loss.curve_number", spate::Uniform{{.min = 75, .max = 90}})
      .set("routing.method", "scs")
      .set("routing.shape", "triangular")
      .set("routing.concentration_h", 3.0);
  return document;
}

}  // namespace

int main() try {
  const spate::World world;
  const spate::RunOutcome outcome =
      spate::run_case(world, brook(), {.output = "brook.h5", .resume = true, .checkpoint_every_s = 10});
  if (!outcome.result) return 0;  // only rank 0 has it

  const spate::ResultHeader& header = outcome.result->header();
  for (const spate::Diagnostic& warning : header.warnings.values()) std::cerr << "warning: " << warning.line() << '\n';
  const spate::StoredScenario floods = outcome.result->scenario(0);
  std::cout << "aep,peak_m3s\n";
  for (std::size_t i = 0; i < header.aep.size(); ++i) {
    std::cout << header.aep[i] << ',' << floods.peak_m3s.value[i] << '\n';
  }
} catch (const std::exception& error) {
  std::cerr << "error: " << error.what() << '\n';
  return 1;
}
