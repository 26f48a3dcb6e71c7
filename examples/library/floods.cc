// Runs a case, alone or under mpirun, and prints its design floods as CSV.
#include <cstddef>
#include <exception>
#include <iostream>
#include <limits>
#include <spate/case/case_file.hh>
#include <spate/parallel/run.hh>
#include <string>
#include <vector>

int main(int argc, char** argv) {
  if (argc < 2) {
    std::cerr << "Usage: floods CASE [KEY=VALUE...]\n";
    return 2;
  }
  try {
    const spate::World world;
    const spate::Case input = spate::read_case(argv[1], {argv + 2, argv + argc});
    const spate::Study& study = input.study;

    std::vector<spate::ScenarioResult> results(spate::run_count(study));
    const auto keep = [&](std::size_t run, const spate::ScenarioResult& result) { results[run] = result; };
    spate::run(world, study, {.finished = keep, .progress = [](double /*share_done*/) {}});
    if (world.rank() != 0) return 0;

    for (const std::string& warning : input.warnings) std::cerr << "warning: " << warning << '\n';
    std::cout.precision(std::numeric_limits<double>::max_digits10);
    std::cout << "scenario,aep,peak_m3s\n";
    for (std::size_t scenario = 0; scenario < spate::scenario_count(study); ++scenario) {
      const spate::ScenarioResult& result = results[scenario];
      for (const std::string& warning : result.warnings) std::cerr << "warning: " << warning << '\n';
      for (std::size_t i = 0; i < study.simulation.aep.size(); ++i) {
        std::cout << scenario << ',' << study.simulation.aep[i] << ',' << result.peak_m3s.value[i] << '\n';
      }
    }
  } catch (const std::exception& error) {
    std::cerr << "error: " << error.what() << '\n';
    return 1;
  }
}
