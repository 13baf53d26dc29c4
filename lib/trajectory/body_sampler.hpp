#pragma once

#include "sampling/accumulator.hpp"
#include "sampling/dataset.hpp"
#include "trajectory/tally.hpp"

namespace torsamp::trajectory {

/// Orientations with a larger z are out of the plane. Six digits leave less.
inline constexpr double out_of_plane = 1e-4;

/// A trajectory as one replica.
struct Sampled {
  sampling::Description description;  // its provenance is every note and warning
  std::vector<sampling::Block> blocks;
  sampling::ReplicaId id;
};

/// Turns each frame's bodies to the polar axis, projects them if they are planar, and adds them to
/// one replica's blocks.
class BodySampler {
 public:
  BodySampler(const sampling::Description& description, const Options& options)
      : sampled_{description}, options_(options), accumulator_(description.layout) {}

  /// A frame that is refused changes nothing.
  void add(const Bodies& bodies);

  /// The frames so far, without an id. `name` stands for the trajectory in the notes.
  Sampled result(const std::string& name, Notes notes) const;

 private:
  Sampled sampled_;
  Options options_;
  sampling::Accumulator accumulator_;
  sampling::Frame frame_;
  Tally tally_;
  bool projected_ = false;
};

}  // namespace torsamp::trajectory
