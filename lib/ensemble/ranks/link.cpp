#include "ensemble/ranks/link.hpp"

#include <boost/mpi/communicator.hpp>
#include <boost/mpi/packed_iarchive.hpp>
#include <boost/mpi/packed_oarchive.hpp>
#include <boost/serialization/map.hpp>
#include <boost/serialization/string.hpp>
#include <boost/serialization/vector.hpp>
#include <list>
#include <thread>

namespace boost::serialization {

template <class Archive, class... Members>
void each(Archive& archive, Members&... members) {
  (archive & ... & members);
}

template <class Archive>
void serialize(Archive& archive, torsamp::sampling::Channel& channel, unsigned /*version*/) {
  each(archive, channel.name, channel.values);
}

template <class Archive>
void serialize(Archive& archive, torsamp::sampling::Block& b, unsigned /*version*/) {
  each(archive, b.begin, b.end, b.samples, b.orientations, b.channels);
}

template <class Archive>
void serialize(Archive& archive, torsamp::ensemble::Message& message, unsigned /*version*/) {
  auto& [h, state, blocks] = message.checkpoint;
  each(archive, message.kind, message.sender, h.id.seed, h.id.index, h.samples, h.steps,
       h.cpu_seconds, h.failure, state, blocks);
}

}  // namespace boost::serialization

namespace torsamp::ensemble {

namespace mpi = boost::mpi;

// Messages travel as bytes, because Boost's irecv of an object blocks once it has matched, for as
// long as the sender is busy simulating.
struct Link::Wire {
  struct Transfer {
    mpi::packed_oarchive::buffer_type bytes;
    mpi::request request;
  };
  static constexpr int tag = 1;
  static constexpr std::size_t most_in_flight = 8;

  mpi::communicator ranks;
  std::list<Transfer> outgoing, incoming;

  void drop_sent() {
    outgoing.remove_if([](Transfer& transfer) { return transfer.request.test().has_value(); });
  }
};

Link::Link(const World& world)
    : rank_(world.rank()), wire_(world.size() > 1 ? std::make_unique<Wire>() : nullptr) {}

Link::~Link() {
  while (wire_ && !wire_->outgoing.empty() && std::uncaught_exceptions() == 0) {
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
    wire_->drop_sent();
  }
}

void Link::send(int rank, Message message) {
  message.sender = rank_;
  if (rank == rank_) return own_.push_back(std::move(message));
  auto& [bytes, request] = wire_->outgoing.emplace_back();
  mpi::packed_oarchive(wire_->ranks, bytes) << message;
  request = wire_->ranks.isend(rank, Wire::tag, bytes.data(), static_cast<int>(bytes.size()));
}

std::optional<Message> Link::receive() {
  Message message;
  if (!own_.empty()) {
    message = std::move(own_.front());
    own_.pop_front();
    return message;
  }
  if (!wire_) return std::nullopt;
  wire_->drop_sent();
  // The first probe may do no more than drive MPI's progress.
  for (int misses = 0; misses < 2 && wire_->incoming.size() < Wire::most_in_flight;) {
    const auto status = wire_->ranks.iprobe(mpi::any_source, Wire::tag);
    if (!status) {
      ++misses;
      continue;
    }
    auto& [bytes, request] = wire_->incoming.emplace_back();
    bytes.resize(status->count<char>().value());
    request = wire_->ranks.irecv(status->source(), Wire::tag, bytes.data(),
                                 static_cast<int>(bytes.size()));
  }
  if (wire_->incoming.empty() || !wire_->incoming.front().request.test()) return std::nullopt;
  mpi::packed_iarchive(wire_->ranks, wire_->incoming.front().bytes) >> message;
  wire_->incoming.pop_front();
  return message;
}

bool Link::congested() const { return wire_ && wire_->outgoing.size() >= Wire::most_in_flight; }

}  // namespace torsamp::ensemble
