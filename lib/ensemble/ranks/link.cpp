#include "ensemble/ranks/link.hpp"

#include <boost/mpi/communicator.hpp>
#include <boost/mpi/packed_iarchive.hpp>
#include <boost/mpi/packed_oarchive.hpp>
#include <boost/serialization/map.hpp>
#include <boost/serialization/string.hpp>
#include <boost/serialization/vector.hpp>
#include <deque>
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
  each(archive, message.kind, message.job, message.turn_end, message.sender, h.id.seed, h.id.index,
       h.samples, h.steps, h.cpu_seconds, h.failure, state, blocks);
}

}  // namespace boost::serialization

namespace torsamp::ensemble {
namespace {

namespace mpi = boost::mpi;

// Messages travel as bytes, because Boost's irecv of an object blocks once it has matched, for as
// long as the sender is busy simulating.
class MpiLink : public Link {
 public:
  explicit MpiLink(const World& world) : rank_(world.rank()), alone_(world.size() == 1) {}

  ~MpiLink() override {
    while (!outgoing_.empty() && std::uncaught_exceptions() == 0) {
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
      drop_sent();
    }
  }

  void send(int rank, Message message) override {
    message.sender = rank_;
    if (rank == rank_) return own_.push_back(std::move(message));
    auto& [bytes, request] = outgoing_.emplace_back();
    mpi::packed_oarchive(ranks_, bytes) << message;
    request = ranks_.isend(rank, tag, bytes.data(), static_cast<int>(bytes.size()));
  }

  std::optional<Message> receive() override {
    Message message;
    if (!own_.empty()) {
      message = std::move(own_.front());
      own_.pop_front();
      return message;
    }
    if (alone_) return std::nullopt;
    drop_sent();
    begin_receiving();
    if (incoming_.empty() || !incoming_.front().request.test()) return std::nullopt;
    mpi::packed_iarchive(ranks_, incoming_.front().bytes) >> message;
    incoming_.pop_front();
    return message;
  }

  bool congested() const override { return outgoing_.size() >= most_in_flight; }

 private:
  struct Transfer {
    mpi::packed_oarchive::buffer_type bytes;
    mpi::request request;
  };
  static constexpr int tag = 1;
  static constexpr std::size_t most_in_flight = 8;

  void drop_sent() {
    outgoing_.remove_if([](Transfer& transfer) { return transfer.request.test().has_value(); });
  }

  // The first probe may do no more than drive MPI's progress.
  void begin_receiving() {
    for (int misses = 0; misses < 2 && incoming_.size() < most_in_flight;) {
      const auto status = ranks_.iprobe(mpi::any_source, tag);
      if (!status) {
        ++misses;
        continue;
      }
      auto& [bytes, request] = incoming_.emplace_back();
      bytes.resize(status->count<char>().value());
      request = ranks_.irecv(status->source(), tag, bytes.data(), static_cast<int>(bytes.size()));
    }
  }

  int rank_;
  bool alone_;
  mpi::communicator ranks_;  // making it calls no MPI
  std::deque<Message> own_;
  std::list<Transfer> outgoing_, incoming_;
};

}  // namespace

std::unique_ptr<Link> connect(const World& world) { return std::make_unique<MpiLink>(world); }

}  // namespace torsamp::ensemble
