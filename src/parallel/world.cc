#include "spate/parallel/world.hh"

#include <mpi.h>

#include <array>
#include <cstdlib>
#include <exception>

#include "parallel/sent_error.hh"

namespace spate {
namespace {

/// The rank in the environment of a process started by Open MPI, a PMIx launcher, or MPICH's and SLURM's PMI.
const char* rank_from_launcher() {
  for (const char* name : {"OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK", "MV2_COMM_WORLD_RANK", "PALS_RANKID"}) {
    if (const char* value = std::getenv(name)) return value;
  }
  return nullptr;
}

std::string broadcast(std::string text, int root) {
  std::uint64_t size = text.size();
  MPI_Bcast(&size, 1, MPI_UINT64_T, root, MPI_COMM_WORLD);
  text.resize(size);
  MPI_Bcast(text.data(), static_cast<int>(size), MPI_CHAR, root, MPI_COMM_WORLD);
  return text;
}

}  // namespace

int launcher_rank() {
  const char* value = rank_from_launcher();
  return value == nullptr ? 0 : static_cast<int>(std::strtol(value, nullptr, 10));
}

World::World() : started_(rank_from_launcher() != nullptr) {
  if (!started_) return;
  int provided = 0;  // a second thread writes checkpoints, and never calls MPI
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &size_);
}

World::~World() {
  if (started_) MPI_Finalize();
}

std::optional<Failure> World::first_failure(const std::optional<Failure>& own) const {
  if (size_ == 1) return own;
  int first = own ? rank_ : size_;
  MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
  if (first == size_) return std::nullopt;
  Failure failure = own.value_or(Failure{});
  MPI_Bcast(&failure.status, 1, MPI_INT, first, MPI_COMM_WORLD);
  failure.message = broadcast(failure.message, first);
  return failure;
}

void World::together(const std::function<void()>& step) const {
  if (size_ == 1) return step();
  std::exception_ptr thrown;
  std::optional<Failure> own;
  try {
    step();
  } catch (const std::exception& error) {
    thrown = std::current_exception();
    ByteWriter out;
    parallel::write_error(out, error);
    const Bytes bytes = out.take();
    own = Failure{.message = std::string(reinterpret_cast<const char*>(bytes.data()), bytes.size())};
  }
  const std::optional<Failure> first = first_failure(own);
  if (!first) return;
  if (own && own->message == first->message) std::rethrow_exception(thrown);
  ByteReader in(std::as_bytes(std::span(first->message)));
  parallel::throw_sent_error(in, "");
}

bool World::all_same(const std::string& text) const {
  return size_ == 1 || common_bits(broadcast(text, 0) == text ? 1 : 0) == 1;
}

std::uint64_t World::common_bits(std::uint64_t bits) const {
  if (size_ > 1) MPI_Allreduce(MPI_IN_PLACE, &bits, 1, MPI_UINT64_T, MPI_BAND, MPI_COMM_WORLD);
  return bits;
}

}  // namespace spate
