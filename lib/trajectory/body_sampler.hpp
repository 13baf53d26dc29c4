#pragma once

#include "sampling/accumulator.hpp"
#include "sampling/dataset.hpp"
#include "trajectory/layer_placer.hpp"
#include "trajectory/tally.hpp"

namespace torsamp::trajectory {

/// A trajectory as one replica.
struct Sampled {
  sampling::Description description;  // its provenance is every note
  std::vector<sampling::Block> blocks;
  sampling::ReplicaId id;
  std::vector<double> trace;  // rows as in sampling/trace.hpp
};

/// Turns each frame's bodies to the polar axis, projects them if they are planar, and adds them to
/// one replica's blocks.
class BodySampler {
 public:
  BodySampler(const sampling::Description& description, const Options& options)
      : description_(description),
        options_(options),
        accumulator_(description.layout),
        placer_(description.layout.grid.dimensions, options.axis) {}

  /// A frame that is refused changes nothing.
  void add(const BodyFrame& bodies);

  /// The frames so far, without an id; if no orientation ever changed, a warning that ends in
  /// `cure`, and unless there are layers the first frame alone. `name` stands for the trajectory in
  /// the notes.
  Sampled result(const std::string& name, Notes notes, const std::string& cure = "") const;

 private:
  struct Sums {
    std::vector<sampling::Block> blocks;
    Tally tally;
    std::vector<double> trace;  // with time in frames
  };

  sampling::Description description_;
  Options options_;
  sampling::Accumulator accumulator_;
  LayerPlacer placer_;
  sampling::Frame frame_;
  Sums sums_;
  std::optional<Sums> first_frame_;  // kept until a frame differs from it
  std::uint64_t first_fingerprint_ = 0;
  bool projected_ = false;
};

}  // namespace torsamp::trajectory
