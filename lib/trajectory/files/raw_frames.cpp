#include "trajectory/files/raw_frames.hpp"

#include "support/error.hpp"

namespace torsamp::trajectory {

bool RawFrames::next(RawFrame& frame) {
  while (readers_.empty() || !read_side_by_side(frame)) {
    readers_.clear();
    if (segments_opened_ == trajectory_.size()) return false;
    for (const auto& file : trajectory_[segments_opened_++]) {
      readers_.push_back(open_reader(file, request_));
    }
  }
  return true;
}

std::string RawFrames::place(const RawFrame& frame) const {
  return fmt::format("{}, step {}", name_of({trajectory_[segments_opened_ - 1]}), frame.step);
}

bool RawFrames::read_side_by_side(RawFrame& frame) {
  const Segment& files = trajectory_[segments_opened_ - 1];
  const bool more = readers_[0]->next(frame);
  for (std::size_t k = 1; k < readers_.size(); ++k) {
    if (readers_[k]->next(piece_) != more) {
      request_.notes.note(
          fmt::format("{} ends before {}; frames that lack a processor were dropped",
                      files[more ? k : 0].string(), files[more ? 0 : k].string()));
      return false;
    }
    if (!more) continue;
    if (piece_.step != frame.step) {
      support::refuse(
          "{} is at step {} where {} is at step {}: they are not one run's processors, or a run "
          "that was killed has left them uneven",
          files[k].string(), piece_.step, files[0].string(), frame.step);
    }
    if (piece_.contents != frame.contents) {
      support::refuse("{} and {} have different columns", files[0].string(), files[k].string());
    }
    for (const int type : piece_.type) frame.type.push_back(type + std::ssize(frame.types));
    frame.types.insert(frame.types.end(), piece_.types.begin(), piece_.types.end());
    for (std::size_t p = 0; p < frame.values.size(); ++p) {
      std::ranges::copy(piece_.values[p], std::back_inserter(frame.values[p]));
    }
  }
  return more;
}

}  // namespace torsamp::trajectory
