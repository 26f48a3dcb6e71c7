// Runs a case with the real scheduler on a simulated cluster, and prints the times as JSON. All its scenarios must have
// the same events, without a tolerance or [acceptance]. The floods in OUT.h5 mean nothing.
//   simulated_cluster RANKS CHECKPOINT_EVERY_S CASE OUT.h5 [KEY=VALUE...]
#include <fmt/format.h>
#include <mpi.h>

#include <cstdlib>
#include <simgrid/s4u/Actor.hpp>
#include <simgrid/s4u/Engine.hpp>
#include <stdexcept>

#include "parallel/clock.hh"
#include "platform.hh"
#include "spate/parallel/run.hh"
#include "spate/store/result_file.hh"
#include "workload.hh"

namespace spate {
namespace {

namespace s4u = simgrid::s4u;

class Experiment {
 public:
  explicit Experiment(const std::vector<std::string>& words)
      : ranks_(std::stoi(words.at(0))),
        save_every_s_(std::stod(words.at(1))),
        output_(words.at(3)),
        input_(read_case(words.at(2), {words.begin() + 4, words.end()})),
        workload_(input_.study) {}

  void start_ranks() {
    const std::vector<s4u::Host*> cores = build_platform(ranks_);
    SMPI_init();
    SMPI_app_instance_register("spate", nullptr, ranks_);
    for (int rank = 0; rank < ranks_; ++rank) {
      const s4u::ActorPtr actor = s4u::Actor::init(std::to_string(rank), cores[rank]);
      actor->set_property("instance_id", "spate");
      actor->set_property("rank", std::to_string(rank));
      actor->set_data(&workload_);
      actor->start([this] { be_a_rank(); });
    }
  }

  void report() const {
    if (simulated_s_ == 0) throw std::runtime_error("the ranks never finished");
    fmt::print(R"({{"simulated_s": {}, "alone_s": {}, "writing_s": {}, "block_s": {}, "tally_bytes": {}, "saves": {}}})"
               "\n",
               simulated_s_, workload_.alone_s() + writing_s_, writing_s_, workload_.block_s(0),
               workload_.tally_bytes(), saves_);
  }

 private:
  void be_a_rank() {
    const World world;
    RunControl control{.save_every_s = save_every_s_};
    if (world.rank() != 0) {
      run(world, input_.study, {}, control);
      return;
    }
    control.save = [&](const UnfinishedRuns&) { ++saves_; };
    const double start_s = parallel::now_s();
    std::optional<ResultWriter> writer;
    write([&] { writer.emplace(output_, input_); });
    const auto finished = [&](std::size_t number, const ScenarioResult& result) {
      if (result.events != input_.study.simulation.events || !workload_.covered(number)) {
        throw std::runtime_error(
            fmt::format("scenario {} ended with {} events, and not each of its own once", number, result.events));
      }
      write([&] { writer->add(number, result); });
    };
    const RunSummary summary = run(world, input_.study, {finished}, control);
    if (summary.events_routed != input_.study.simulation.events * run_count(input_.study)) {
      throw std::runtime_error(fmt::format("the ranks counted {} events in all", summary.events_routed));
    }
    write([&] { writer->finish({.ranks = ranks_, .vector_target = summary.vector_target}); });
    parallel::sleep_s(0);  // charges that
    simulated_s_ = parallel::now_s() - start_s;
  }

  void write(const std::function<void()>& step) {
    const double start_s = cpu_s();
    step();
    writing_s_ += cpu_s() - start_s;
  }

  int ranks_;
  double save_every_s_;
  std::string output_;
  Case input_;
  Workload workload_;
  double simulated_s_ = 0;
  double writing_s_ = 0;
  int saves_ = 0;
};

}  // namespace
}  // namespace spate

int main(int argc, char** argv) try {
  smpi_init_options();
  const simgrid::s4u::Engine engine(&argc, argv);
  if (argc < 5) {
    fmt::print(stderr, "usage: simulated_cluster RANKS CHECKPOINT_EVERY_S CASE OUT.h5 [KEY=VALUE...]\n");
    return 2;
  }
  setenv("PMI_RANK", "0", 1);  // World starts MPI only under a launcher
  spate::Experiment experiment({argv + 1, argv + argc});
  experiment.start_ranks();
  engine.run();
  SMPI_finalize();
  experiment.report();
  return 0;
} catch (const std::exception& error) {
  fmt::print(stderr, "error: {}\n", error.what());
  return 1;
}
