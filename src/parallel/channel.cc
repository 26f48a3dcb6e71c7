#include "parallel/channel.hh"

#include <algorithm>
#include <array>
#include <limits>
#include <stdexcept>

namespace spate::parallel {
namespace {

/// Bounds the memory of a rank to which all others send a tally at once.
constexpr std::size_t kMostIncoming = 32;

bool complete(MPI_Request& request) {
  int done = 0;
  MPI_Test(&request, &done, MPI_STATUS_IGNORE);
  return done != 0;
}

}  // namespace

Channel::Channel(int rank, int ranks) : rank_(rank), ranks_(ranks) {
  if (ranks_ > 1) MPI_Comm_dup(MPI_COMM_WORLD, &communicator_);
}

void Channel::send(int to, Tag tag, ByteWriter content) {
  Message message{rank_, tag, content.take()};
  if (to == rank_) {
    arrived_.push_back(std::move(message));
    return;
  }
  if (message.bytes.size() > std::numeric_limits<int>::max()) {
    throw std::length_error("a scenario takes more than 2 GB to send; lower simulation.keep_events");
  }
  Transfer& transfer = outgoing_.emplace_back(Transfer{std::move(message)});
  MPI_Isend(transfer.message.bytes.data(), static_cast<int>(transfer.message.bytes.size()), MPI_BYTE, to,
            static_cast<int>(tag), communicator_, &transfer.request);
  ++sent_less_received_;
}

void Channel::fetch() {
  outgoing_.remove_if([](Transfer& transfer) { return complete(transfer.request); });
  while (incoming_.size() < kMostIncoming) {
    int found = 0;
    MPI_Status status;
    MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, communicator_, &found, &status);
    if (found == 0) break;
    int size = 0;
    MPI_Get_count(&status, MPI_BYTE, &size);
    Transfer& transfer =
        incoming_.emplace_back(Transfer{{status.MPI_SOURCE, static_cast<Tag>(status.MPI_TAG), Bytes(size)}});
    MPI_Irecv(transfer.message.bytes.data(), size, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG, communicator_,
              &transfer.request);
  }
  for (auto transfer = incoming_.begin(); transfer != incoming_.end();) {
    const auto same_sender = [&](const Transfer& earlier) { return earlier.message.from == transfer->message.from; };
    if (std::any_of(incoming_.begin(), transfer, same_sender) || !complete(transfer->request)) {
      ++transfer;
      continue;
    }
    arrived_.push_back(std::move(transfer->message));
    --sent_less_received_;
    transfer = incoming_.erase(transfer);
  }
}

std::optional<Message> Channel::poll() {
  if (arrived_.empty() && ranks_ > 1) fetch();
  if (arrived_.empty()) return std::nullopt;
  Message message = std::move(arrived_.front());
  arrived_.pop_front();
  return message;
}

std::uint64_t Channel::close(std::uint64_t count) {
  if (ranks_ == 1) return count;
  std::array<std::int64_t, 2> sums{};
  do {
    while (poll()) {
    }
    sums = {sent_less_received_, static_cast<std::int64_t>(count)};
    MPI_Allreduce(MPI_IN_PLACE, sums.data(), 2, MPI_INT64_T, MPI_SUM, communicator_);
  } while (sums[0] != 0);
  for (Transfer& transfer : outgoing_) MPI_Wait(&transfer.request, MPI_STATUS_IGNORE);
  MPI_Comm_free(&communicator_);
  return static_cast<std::uint64_t>(sums[1]);
}

}  // namespace spate::parallel
