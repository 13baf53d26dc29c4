// What the first frames show of the conventions that a file does not state.
#pragma once

#include <set>

#include "trajectory/bodies/motion.hpp"
#include "trajectory/notes.hpp"
#include "trajectory/options.hpp"

namespace torsamp::trajectory {

/// Orientations with a larger z are out of the plane. Six digits leave less.
inline constexpr double out_of_plane = 1e-4;

struct Conventions {
  std::vector<std::string> quaternion;  // the columns w, i, j, k, if their custom order is wrong
  bool flat = true;                     // no two positions are known to differ in z
  bool in_plane = false;                // the system is planar, and its bodies turn about z alone
  bool uniaxial = true;                 // no body is known to feel a torque about its own axis
  std::map<std::string, int> torque_free_axis;  // by type, where the torques single one out
  std::set<ParticleGroup> left_out;  // such as a solvent, whose orientations mean nothing
};

/// If the quaternions turn out to be in another order, it rearranges those of the frames.
Conventions find_conventions(std::vector<RawFrame>& frames, const Options& options, Notes& notes);

}  // namespace torsamp::trajectory
