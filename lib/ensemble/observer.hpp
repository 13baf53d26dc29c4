#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

namespace torsamp::ensemble {

struct Progress {
  double fraction = 0;      // of the run's steps, without those that a target has spared it
  double seconds_left = 0;  // infinite until there is a rate
  std::int64_t replicas_done = 0, replicas = 0;
  std::int64_t points = 0, points_at_target = 0;  // a single study is one point
  std::optional<double> delta;  // what a target error is compared with; a sweep has none
};

/// How a run speaks to its user. It is only ever called from the thread that started the run.
struct Observer {
  std::function<void(const Progress&)> progress;  // on rank 0
  std::function<void(const std::string&)> note;   // on rank 0
  std::function<void(const std::string&)> warn;   // on any reducer's rank
};

}  // namespace torsamp::ensemble
