// The second stage of an import makes bodies of a raw frame's particles or atoms.
#pragma once

#include <set>

#include "trajectory/formats/raw_frame.hpp"

namespace torsamp::trajectory {

/// What was found while bodies were made, besides the bodies. Censuses add.
struct Census {
  std::set<std::string> types;    // of the bodies
  std::set<std::string> names;    // every name that these types go by
  std::int64_t unoriented = 0;    // left out: spheres, and zero quaternions or dipoles
  std::int64_t constituents = 0;  // left out: parts of rigid bodies
  std::int64_t stretched = 0;     // quaternions that were far from unit length
  bool are_molecules = false;

  void add(const ParticleType& type) {
    types.insert(type.name());
    names.insert(type.names.begin(), type.names.end());
  }
};

/// The chosen bodies of one frame, in the laboratory's frame.
struct BodyFrame {
  std::int64_t step = 0;
  std::optional<double> time;
  std::vector<Vec3> u, torque;        // u is of unit length
  std::vector<Vec3> position, force;  // of the centres, where layers need them
  Cell cell;                          // likewise
  std::vector<double> phi;            // in a plane, the angles of u if the source has them exactly
  bool uniaxial = true;               // false if the bodies are known to feel a torque about u
  Census census;

  /// Makes room for the bodies of that frame, and keeps the memory.
  void begin(const RawFrame& frame) {
    step = frame.step;
    time = frame.time;
    cell = frame.cell;
    for (auto* vectors : {&u, &torque, &position, &force}) vectors->clear();
    census = {};
  }
};

class BodyMaker {
 public:
  virtual ~BodyMaker() = default;

  /// Refuses a frame with a message that leaves the file and the step to the caller.
  virtual void make(const RawFrame& frame, BodyFrame& bodies) = 0;

  /// What the axis is, in words that must agree before results are pooled. Ask after a frame.
  virtual std::string orientation() const = 0;

  /// Adds the notes and warnings that take all frames to see.
  virtual void finish() = 0;
};

}  // namespace torsamp::trajectory
