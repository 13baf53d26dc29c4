#pragma once

#include <compare>
#include <cstdint>
#include <utility>
#include <vector>

#include "sampling/block.hpp"
#include "sampling/description.hpp"
#include "sampling/trace.hpp"

namespace torsamp::sampling {

/// Names one random stream. Data with equal ids are the same data, or one is the other's start.
struct ReplicaId {
  std::uint64_t seed = 0;  // of an import: a hash of the trajectory's first frames
  std::int64_t index = 0;

  auto operator<=>(const ReplicaId&) const = default;  // NOLINT(modernize-use-nullptr)
};

/// The blocks of independent replicas, each with at least one sample, in the order of their ids.
/// They need not fit in memory together: read one replica at a time.
class Dataset {
 public:
  virtual ~Dataset() = default;

  virtual const Description& description() const = 0;
  virtual std::size_t size() const = 0;
  virtual ReplicaId id(std::size_t replica) const = 0;
  virtual std::int64_t samples(std::size_t replica) const = 0;

  /// Processor time that went into the replica's samples; 0 if unknown.
  virtual double cpu_seconds(std::size_t /*replica*/) const { return 0; }

  /// Empty if the replica has none. It may begin late, if an earlier release began the replica.
  virtual Trace trace(std::size_t /*replica*/) const { return {}; }

  /// In order of time from sample 0, without gaps, ending as block_end() says; the last may be
  /// short. Several threads may call this at once.
  virtual std::vector<Block> blocks(std::size_t replica) const = 0;
};

/// Replicas held in memory, numbered from 0.
class MemoryDataset : public Dataset {
 public:
  MemoryDataset(Description description, std::vector<std::vector<Block>> replicas)
      : description_(std::move(description)), replicas_(std::move(replicas)) {}

  const Description& description() const override { return description_; }
  std::size_t size() const override { return replicas_.size(); }
  ReplicaId id(std::size_t replica) const override {
    return {0, static_cast<std::int64_t>(replica)};
  }
  std::int64_t samples(std::size_t replica) const override { return replicas_[replica].back().end; }
  std::vector<Block> blocks(std::size_t replica) const override { return replicas_[replica]; }

 private:
  Description description_;
  std::vector<std::vector<Block>> replicas_;
};

}  // namespace torsamp::sampling
