#pragma once

#include <deque>
#include <map>

#include "ensemble/claims/claims.hpp"
#include "ensemble/clock.hpp"

namespace torsamp::ensemble {

/// The replicas that a reducer has yet to claim. One that another run holds is tried again until
/// that run lets go, dies, or proves to be at work.
class Backlog {
 public:
  Backlog(const Claims& claims, const std::vector<std::int64_t>& replicas, const Clock& clock)
      : claims_(claims), clock_(clock), untried_(replicas.begin(), replicas.end()) {}

  /// Claims a replica, if one can be had now. If it throws, no replica is forgotten.
  std::optional<std::int64_t> next();

  /// Whether waiting may still bring one.
  bool may_yield_more() const;

  /// The replicas that other runs hold, by the holder's label.
  std::map<std::string, std::vector<std::int64_t>> held_elsewhere() const;

 private:
  struct Held {
    Task holder;             // as first seen
    std::int64_t beats = 0;  // heard since
    double next_try = 0;
  };
  bool try_again(std::int64_t replica, Held& held) const;

  const Claims& claims_;
  const Clock& clock_;
  std::deque<std::int64_t> untried_;
  std::map<std::int64_t, Held> held_;
};

}  // namespace torsamp::ensemble
