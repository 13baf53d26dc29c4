#pragma once

#include "trajectory/files/grouping.hpp"
#include "trajectory/formats/format.hpp"

namespace torsamp::trajectory {

/// A trajectory's frames across all its files. The trajectory must outlive it.
class RawFrames {
 public:
  RawFrames(const Trajectory& trajectory, const ReadRequest& request)
      : trajectory_(trajectory), request_(request) {}

  bool next(RawFrame& frame);

  /// Where the last frame came from: "file, step 100".
  std::string place(const RawFrame& frame) const;

 private:
  bool read_side_by_side(RawFrame& frame);

  const Trajectory& trajectory_;
  ReadRequest request_;
  std::size_t segments_opened_ = 0;
  std::vector<std::unique_ptr<FormatReader>> readers_;
  RawFrame piece_;
};

}  // namespace torsamp::trajectory
