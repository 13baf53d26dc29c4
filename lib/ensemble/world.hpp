#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "ensemble/ranks/launcher.hpp"

namespace torsamp::ensemble {

/// The ranks of this job. MPI starts only where a launcher has started several: alone, it would
/// cost 0.4 s and need ssh.
class World {
 public:
  /// Without `use_mpi`, or without a launcher, the world is this process alone.
  explicit World(bool use_mpi);
  ~World();

  int rank() const { return rank_; }
  int size() const { return size_; }

  /// Every rank runs the task and waits for the others. If it throws on any, it throws on all, with
  /// the lowest such rank's message, so that one rank can report it and none is left waiting.
  /// `meanwhile` is called again and again during the wait.
  void together(const std::function<void()>& task, const std::function<void()>& meanwhile = {});

  /// Whether the exception in flight came from together(), and so is known to every rank.
  bool failed_together() const { return failed_together_; }

  /// Rank 0's value, on every rank.
  std::string broadcast(std::string text) const;
  std::vector<std::int64_t> broadcast(std::vector<std::int64_t> numbers) const;

  /// Whether it is true on any rank.
  bool any(bool value) const;

  /// The sum over the ranks that share this one's memory.
  double sum_on_node(double value) const;

  /// Ends every rank at once.
  [[noreturn]] void abort(int status) const;

 private:
  struct Mpi;
  std::unique_ptr<Mpi> mpi_;
  int rank_ = 0, size_ = 1;
  bool failed_together_ = false;
};

}  // namespace torsamp::ensemble
