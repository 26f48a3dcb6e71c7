// Messages between ranks.
#pragma once

#include <mpi.h>

#include <deque>
#include <list>
#include <optional>

#include "parallel/protocol.hh"
#include "spate/core/bytes.hh"

namespace spate::parallel {

struct Message {
  int from = 0;
  Tag tag = Tag::end;
  Bytes bytes;
};

template <Plain... Values>
ByteWriter written(const Values&... values) {
  ByteWriter out;
  (out.put(values), ...);
  return out;
}

/// Neither sending nor receiving waits, so a rank computes on while a tally is on the way. The messages of one sender
/// arrive in order. A rank may send to itself, and a lone rank makes no MPI call.
class Channel {
 public:
  /// Collective.
  Channel(int rank, int ranks);
  Channel(const Channel&) = delete;
  Channel& operator=(const Channel&) = delete;

  void send(int to, Tag tag, ByteWriter content = {});

  /// A message that has arrived, if any. It also moves the others along.
  std::optional<Message> poll();

  /// Whether a message is part way in or out, which needs this rank to poll.
  [[nodiscard]] bool in_transit() const { return !incoming_.empty() || !outgoing_.empty(); }

  /// This rank's place among all, above 0 and up to 1.
  [[nodiscard]] double rank_share() const { return (rank_ + 1.0) / ranks_; }

  /// Collective, after each rank's last `send`. Drops what is unread, and returns the sum of every rank's `count`.
  std::uint64_t close(std::uint64_t count);

 private:
  struct Transfer {
    Message message;
    MPI_Request request = MPI_REQUEST_NULL;
  };

  void fetch();

  int rank_, ranks_;
  MPI_Comm communicator_ = MPI_COMM_NULL;
  std::list<Transfer> outgoing_, incoming_;
  std::deque<Message> arrived_;
  std::int64_t sent_less_received_ = 0;
};

}  // namespace spate::parallel
