#pragma once

#include <string>
#include <vector>

#include "ensemble/status/inventory.hpp"

namespace torsamp::ensemble {

struct ReplicaStatus {
  sampling::ReplicaId id;
  std::string state;      // done, running, stopped, missing, failed or damaged
  double fraction = 0;    // of its steps, equilibration included
  double saved_time = 0;  // sampling time that is in its file
  std::string task;       // who runs it, or ran it and has died or gone silent
  double rate = 0;        // steps per second; NaN unless it is running
  double steps_left = 0;
  std::string problem;
};

/// Where a study stands, seen from outside: by reading alone.
class StudyStatus {
 public:
  /// A run's directory or a result file.
  explicit StudyStatus(const std::filesystem::path& source);

  /// Looks again, and returns every replica that is planned or present.
  std::vector<ReplicaStatus> look();

  /// Whether a run is at work on these replicas, or one is still needed.
  bool expects_more(const std::vector<ReplicaStatus>& rows) const;

  /// The bound on the error at which --target-error stopped the study, if it did.
  std::optional<double> stopped_at_error() const { return directory_.reached_error(); }

  const sampling::Description& description() const { return description_; }
  std::optional<statistics::PooledError> error() const { return inventory_.error(); }

 private:
  store::RunDirectory directory_;
  std::filesystem::path study_file_;
  sampling::Description description_;
  Inventory inventory_;
};

}  // namespace torsamp::ensemble
