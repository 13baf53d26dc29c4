// A clock and a network that a test moves by hand.
#pragma once

#include <deque>
#include <list>
#include <map>

#include "ensemble/clock.hpp"
#include "ensemble/ranks/link.hpp"

/// Runs the chores that are due whenever it is advanced, on the caller's thread.
class FakeClock : public torsamp::ensemble::Clock {
 public:
  double now() const override { return now_; }

  std::unique_ptr<torsamp::ensemble::Repeating> repeat(double delay,
                                                       std::function<double()> chore) override {
    auto handle = std::make_unique<Handle>();
    handle->chore = std::make_shared<Chore>(Chore{now_ + delay, std::move(chore)});
    chores_.push_back(handle->chore);
    return handle;
  }

  void advance(double seconds) {
    now_ += seconds;
    for (const auto& entry : chores_) {
      const auto chore = entry.lock();
      if (chore && chore->due <= now_) chore->due = now_ + chore->run();
    }
  }

 private:
  struct Chore {
    double due;
    std::function<double()> run;
  };
  struct Handle : torsamp::ensemble::Repeating {
    std::shared_ptr<Chore> chore;
  };

  double now_ = 0;
  std::list<std::weak_ptr<Chore>> chores_;
};

/// Messages wait in a queue for each sender and receiver until the test delivers them.
class FakeLink : public torsamp::ensemble::Link {
 public:
  using Message = torsamp::ensemble::Message;
  using Queues = std::map<std::pair<int, int>, std::deque<Message>>;

  FakeLink(Queues& queues, int rank) : queues_(queues), rank_(rank) {}

  void send(int rank, Message message) override {
    message.sender = rank_;
    queues_[{rank_, rank}].push_back(std::move(message));
  }

  /// The oldest message from that rank, if there is one.
  std::optional<Message> receive_from(int sender) {
    auto& queue = queues_[{sender, rank_}];
    if (queue.empty()) return std::nullopt;
    Message message = std::move(queue.front());
    queue.pop_front();
    return message;
  }

  std::optional<Message> receive() override { return receive_from(0); }
  bool congested() const override { return false; }

 private:
  Queues& queues_;
  int rank_;
};
