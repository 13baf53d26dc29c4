#pragma once

#include <memory>
#include <optional>

#include "ensemble/ranks/message.hpp"
#include "ensemble/world.hpp"

namespace torsamp::ensemble {

/// Carries messages between ranks without ever blocking either end. Those from one rank to another
/// arrive in the order in which they were sent.
class Link {
 public:
  virtual ~Link() = default;

  virtual void send(int rank, Message message) = 0;
  virtual std::optional<Message> receive() = 0;

  /// Whether so much waits to be taken that the sender should pause. This bounds its memory.
  virtual bool congested() const = 0;
};

/// Messages to the own rank bypass MPI, so the same code runs without it. When the link is
/// destroyed, it waits until all that was sent has been taken.
std::unique_ptr<Link> connect(const World& world);

}  // namespace torsamp::ensemble
