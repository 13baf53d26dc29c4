#pragma once

#include <deque>
#include <map>

#include "ensemble/claims/claims.hpp"

namespace torsamp::ensemble {

/// The replicas that a reducer has yet to hand out. One that another run holds is tried again until
/// that run lets go, dies, or proves to be at work.
class Backlog {
 public:
  Backlog(const Claims& claims, const std::vector<std::int64_t>& replicas)
      : claims_(claims), untried_(replicas.begin(), replicas.end()) {}

  /// Claims a replica, if one can be had now.
  std::optional<std::int64_t> next();

  /// Whether waiting may still bring one.
  bool may_yield_more() const;

  /// The replicas that other runs hold, by the holder's label.
  std::map<std::string, std::vector<std::int64_t>> held_elsewhere() const;

 private:
  struct Watch {
    Task holder;             // as first seen
    std::int64_t beats = 0;  // heard since
    double next_try = 0;
  };
  bool try_again(std::int64_t replica, Watch& watch) const;

  const Claims& claims_;
  std::deque<std::int64_t> untried_;
  std::map<std::int64_t, Watch> watched_;
};

}  // namespace torsamp::ensemble
