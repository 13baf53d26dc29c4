// Which particles of a file are candidates for bodies, and which of those ever turn.
#pragma once

#include <map>

#include "trajectory/formats/raw_frame.hpp"

namespace torsamp::trajectory {

/// The particles of the chosen types, without the parts of rigid bodies.
struct Candidates {
  std::vector<std::uint32_t> rows;
  std::int64_t constituents = 0;

  Candidates(const RawFrame& frame, const std::vector<std::string>& types);
};

/// The particles of one type, with or without a moment of inertia.
struct ParticleGroup {
  std::string type;
  bool lacks_inertia = false;  // false if the file has no inertia at all

  auto operator<=>(const ParticleGroup&) const = default;  // NOLINT(modernize-use-nullptr)
};

/// Numbers a frame's groups from 0, two for each type.
inline int group_number(const RawFrame& frame, std::size_t i) {
  const bool lacks = frame.has(Property::inertia) && frame.at(Property::inertia, i) == Vec3{};
  return 2 * frame.type[i] + static_cast<int>(lacks);
}

inline ParticleGroup group_numbered(const RawFrame& frame, int number) {
  return {frame.types[number / 2].name(), number % 2 == 1};
}

/// Follows each group through the frames by a hash of its orientations, in any order.
class Motion {
 public:
  struct Record {
    bool tilted = false;   // some orientation is not the default quaternion 1,0,0,0
    bool changed = false;  // some frame differs from the one before
    std::int64_t frames = 0;
    std::uint64_t hash = 0;

    bool turns() const { return tilted && changed; }
  };

  void add(const RawFrame& frame, const Candidates& candidates);
  const std::map<ParticleGroup, Record>& groups() const { return groups_; }
  bool any_turns() const;

 private:
  std::map<ParticleGroup, Record> groups_;
};

}  // namespace torsamp::trajectory
