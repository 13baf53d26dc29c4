#pragma once

#include <deque>
#include <memory>
#include <optional>

#include "ensemble/ranks/message.hpp"
#include "ensemble/world.hpp"

namespace torsamp::ensemble {

/// Carries messages between ranks, in order, without ever blocking either end. Messages to the own
/// rank bypass MPI, so the same code runs without it.
class Link {
 public:
  explicit Link(const World& world);

  /// Waits until all that was sent has been taken.
  ~Link();

  void send(int rank, Message message);
  std::optional<Message> receive();

  /// Whether so much waits to be taken that the sender should pause. This bounds its memory.
  bool congested() const;

 private:
  struct Wire;
  int rank_;
  std::deque<Message> own_;
  std::unique_ptr<Wire> wire_;
};

}  // namespace torsamp::ensemble
