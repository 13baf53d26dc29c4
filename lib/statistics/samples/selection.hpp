#pragma once

#include <optional>
#include <string>

#include "sampling/dataset.hpp"
#include "statistics/samples/timeline.hpp"

namespace torsamp::statistics {

/// Times are in the dataset's unit, count from the start of sampling, and must end a block.
struct Cut {
  double discard = 0;                   // leave out what came before
  std::optional<double> time;           // leave out what came after
  std::optional<std::int64_t> replica;  // its index if all have one seed, else its position
};

/// The part of a dataset that is analysed. It refers to the dataset, and is never empty.
class Selection {
 public:
  /// Refuses a cut that does not fit the blocks, suggesting some that do.
  explicit Selection(const sampling::Dataset& dataset, const Cut& cut = {});

  const sampling::Description& description() const { return dataset_->description(); }
  const sampling::Dataset& dataset() const { return *dataset_; }
  std::size_t size() const { return replicas_.size(); }
  sampling::ReplicaId id(std::size_t replica) const { return dataset_->id(replicas_[replica]); }
  std::optional<std::size_t> find(const sampling::ReplicaId& wanted) const;
  const Edges& edges(std::size_t replica) const { return edges_[replica]; }
  std::vector<sampling::Block> blocks(std::size_t replica) const;
  sampling::Trace trace(std::size_t replica) const { return dataset_->trace(replicas_[replica]); }

  /// In samples: of the longest replica, and of all together.
  std::int64_t longest() const { return longest_; }
  std::int64_t samples() const { return samples_; }

  /// How many replicas a pass reads at once: as many as the cores and the memory allow.
  int threads() const { return threads_; }

  /// Processor time per sample, in seconds; unknown for an import.
  double cost() const;

  /// The lengths 1, 2, 5, 10, ... times `shortest` of which some replica has a window; failing
  /// that, the longest replica's length.
  std::vector<std::int64_t> window_lengths() const;

  /// The time in samples. Refuses one of which no replica has a window.
  std::int64_t window_length(double time) const;

  double time_of(std::int64_t samples) const;

  /// "100 tau".
  std::string time_text(std::int64_t samples) const;

  /// How many replicas end within the discard, and how many before the cut's time, which is `end`.
  std::size_t discarded() const { return discarded_; }
  std::size_t ending_early() const { return ending_early_; }
  std::int64_t end() const { return edges_[0].front() + longest_; }

 private:
  void choose_replica(std::int64_t wanted);
  std::int64_t boundary(double time, std::string_view option, bool may_be_last) const;
  bool has_window(std::int64_t length) const;

  const sampling::Dataset* dataset_;
  std::vector<std::size_t> replicas_;
  std::vector<Edges> edges_;
  std::int64_t longest_ = 0, samples_ = 0;
  int threads_ = 1;
  std::size_t discarded_ = 0, ending_early_ = 0;
};

}  // namespace torsamp::statistics
