#pragma once

#include <map>

#include "statistics/delta.hpp"
#include "statistics/reference.hpp"

namespace torsamp::statistics {

/// Gives each window of some data a reference that does not contain it.
class Judge {
 public:
  /// Refers to the survey and the estimators. Adds what is to be said of the reference to
  /// `remarks`.
  Judge(const Survey& survey, const Estimators& estimators, const DeltaOptions& options,
        const std::vector<int>& bins, Remarks& remarks);

  const std::vector<Level>& levels() const { return reference_->levels(); }

  /// Call this before the replica's windows.
  void start(std::size_t replica, const std::vector<sampling::Block>& blocks);

  const Reference::View& view(const std::vector<sampling::Block>& blocks, Span span);

 private:
  const Selection* data_;
  std::unique_ptr<Survey> other_;
  std::unique_ptr<Estimators> other_estimators_;
  const Selection* sampled_ = nullptr;  // what the reference is made of, if it is not known
  std::map<sampling::ReplicaId, std::size_t> positions_;  // of the replicas in that
  std::unique_ptr<Reference> reference_;
  Reference::View view_;
  std::int64_t shared_until_ = 0;  // if windows are left out in turn: where the reference ends
};

}  // namespace torsamp::statistics
