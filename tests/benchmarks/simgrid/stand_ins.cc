// In place of src/parallel/clock.cc and block_runner.cc: simulated time, and blocks that only take time.
#include <mpi.h>

#include <optional>
#include <simgrid/s4u/Actor.hpp>
#include <simgrid/s4u/Engine.hpp>
#include <simgrid/s4u/Host.hpp>
#include <stdexcept>

#include "parallel/block_runner.hh"
#include "parallel/clock.hh"
#include "platform.hh"
#include "workload.hh"

namespace spate {
namespace {

namespace s4u = simgrid::s4u;

constexpr double kMpiCallS = 1e-6;

/// When the rank that is running last resumed. All ranks take turns on one thread.
double& resumed_cpu_s() {
  static double seconds = 0;
  return seconds;
}

/// Charges the rank for its processor time since it resumed, and for `more_s`, and then does `step` free of charge.
/// SMPI can charge that itself, but in SimGrid 3.32 each charge then searches all messages that the rank ever tested.
template <class Step>
void charged(double more_s, const Step& step) {
  const double here_s = cpu_s() - resumed_cpu_s() + more_s;
  s4u::this_actor::sleep_for(here_s * kCoreFlops / s4u::this_actor::get_host()->get_speed());
  step();
  resumed_cpu_s() = cpu_s();
}

template <class Call, class... Arguments>
int charged_call(Call call, Arguments... arguments) {
  charged(kMpiCallS, [&] {
    if (call(arguments...) != MPI_SUCCESS) throw std::runtime_error("a call to MPI failed");
  });
  return MPI_SUCCESS;
}

}  // namespace

namespace parallel {

double now_s() { return s4u::Engine::get_clock(); }

void sleep_s(double seconds) {
  charged(0, [&] { s4u::this_actor::sleep_for(seconds); });
}

struct BlockRunner::State {
  Workload& workload = *s4u::Actor::self()->get_data<Workload>();
  std::optional<std::uint64_t> loaded;
};

BlockRunner::BlockRunner(std::uint64_t /*targets*/, const Study& /*study*/) : state_(std::make_unique<State>()) {}

BlockRunner::~BlockRunner() = default;

void BlockRunner::load(std::uint64_t run, const Scenario& /*scenario*/) {
  if (state_->loaded == run) return;
  charged(state_->workload.load_s(!state_->loaded), [] {});
  state_->loaded = run;
}

void BlockRunner::advance(const Task& task, Tally& tally) {
  Workload& workload = state_->workload;
  charged(workload.block_s(task.scenario) * static_cast<double>(task.blocks), [&] { workload.pretend(task, tally); });
}

}  // namespace parallel
}  // namespace spate

// MPI's profiling interface, for the calls in which a rank gives way to others. Their parameters are SMPI's to name.
// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
int MPI_Init_thread(int* argc, char*** argv, int required, int* provided) {
  const int status = PMPI_Init_thread(argc, argv, required, provided);
  spate::resumed_cpu_s() = spate::cpu_s();
  return status;
}

int MPI_Comm_dup(MPI_Comm comm, MPI_Comm* copy) { return spate::charged_call(PMPI_Comm_dup, comm, copy); }

int MPI_Allreduce(const void* in, void* out, int count, MPI_Datatype type, MPI_Op op, MPI_Comm comm) {
  return spate::charged_call(PMPI_Allreduce, in, out, count, type, op, comm);
}

int MPI_Isend(const void* data, int count, MPI_Datatype type, int to, int tag, MPI_Comm comm, MPI_Request* request) {
  return spate::charged_call(PMPI_Isend, data, count, type, to, tag, comm, request);
}

int MPI_Irecv(void* data, int count, MPI_Datatype type, int from, int tag, MPI_Comm comm, MPI_Request* request) {
  return spate::charged_call(PMPI_Irecv, data, count, type, from, tag, comm, request);
}

int MPI_Iprobe(int from, int tag, MPI_Comm comm, int* found, MPI_Status* status) {
  return spate::charged_call(PMPI_Iprobe, from, tag, comm, found, status);
}

int MPI_Test(MPI_Request* request, int* done, MPI_Status* status) {
  return spate::charged_call(PMPI_Test, request, done, status);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
