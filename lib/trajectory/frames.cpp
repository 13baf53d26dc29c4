#include "trajectory/frames.hpp"

#include <utility>

#include "support/error.hpp"

namespace torsamp::trajectory {

bool Frames::next(Snapshot& snapshot) {
  while (read(snapshot)) {
    if (snapshot.particles.u.empty()) {
      ++empty_;
      continue;
    }
    const Mark mark{snapshot.step, fingerprint(snapshot.particles.u)};
    if (is_new(mark)) {
      identity_.add(mark.fingerprint);
      return true;
    }
    if (repeats_++ == 0) first_repeat_ = mark.step;
  }
  const std::string name = name_of(trajectory_);
  if (empty_ > 0 && last_.step < 0) {
    support::refuse(
        "{}: no particle {}has an orientation; spheres need --body-axis, and parts of "
        "rigid bodies do not count",
        name, options_.types.empty() ? "" : "of the chosen --types ");
  }
  if (repeats_ > 0) {
    notes_.note(fmt::format("{}: dropped {} repeated frame{}, starting at step {}", name, repeats_,
                            repeats_ == 1 ? "" : "s", first_repeat_));
  }
  if (empty_ > 0) {
    notes_.note(fmt::format("{}: dropped {} frame{} without an oriented particle", name, empty_,
                            empty_ == 1 ? "" : "s"));
  }
  return false;
}

std::string Frames::place() const {
  return fmt::format("{}, step {}", name_of({trajectory_[segments_opened_ - 1]}), last_.step);
}

bool Frames::read(Snapshot& snapshot) {
  while (readers_.empty() || !read_side_by_side(snapshot)) {
    readers_.clear();
    if (segments_opened_ == trajectory_.size()) return false;
    for (const auto& file : trajectory_[segments_opened_++]) {
      readers_.push_back(open_reader(file, options_, notes_));
    }
  }
  return true;
}

bool Frames::read_side_by_side(Snapshot& snapshot) {
  const Segment& files = trajectory_[segments_opened_ - 1];
  const bool more = readers_[0]->next(snapshot);
  for (std::size_t k = 1; k < readers_.size(); ++k) {
    if (readers_[k]->next(piece_) != more) {
      notes_.note(fmt::format("{} ends before {}; frames that lack a processor were dropped",
                              files[more ? k : 0].string(), files[more ? 0 : k].string()));
      return false;
    }
    if (!more) continue;
    if (piece_.step != snapshot.step) {
      support::refuse("{} is at step {} where {} is at step {}: they are not one run's processors",
                      files[k].string(), piece_.step, files[0].string(), snapshot.step);
    }
    if (piece_.contents.torques != snapshot.contents.torques ||
        piece_.contents.orientations != snapshot.contents.orientations) {
      support::refuse("{} and {} have different columns", files[0].string(), files[k].string());
    }
    snapshot.flat &= piece_.flat;
    snapshot.particles.append(piece_.particles);
  }
  return more;
}

// A restart writes steps again that the run had passed, not always with the same digits. A count
// that goes back to its very start with another configuration was reset, or is not kept at all.
bool Frames::is_new(const Mark& mark) {
  if (mark.step <= last_.step) {
    if (mark.step > first_.step || mark.fingerprint == first_.fingerprint) return false;
    if (mark.step < last_.step) {
      notes_.note(name_of(trajectory_) + ": the count of steps starts anew; all frames were kept");
    }
    first_ = mark;
    return std::exchange(last_, mark).fingerprint != mark.fingerprint;
  }
  if (last_.step < 0) first_ = mark;
  last_ = mark;
  return true;
}

}  // namespace torsamp::trajectory
