#pragma once

#include "trajectory/bodies/bodies.hpp"
#include "trajectory/bodies/conventions.hpp"
#include "trajectory/bodies/net_force.hpp"
#include "trajectory/bodies/shape.hpp"

namespace torsamp::trajectory {

/// Makes bodies of particles that carry their own orientation, as a direction or a quaternion. The
/// arguments must outlive it.
class Particles : public BodyMaker {
 public:
  Particles(const Conventions& conventions, const Options& options, Notes& notes)
      : conventions_(conventions), options_(options), notes_(notes) {}

  void make(const RawFrame& frame, BodyFrame& bodies) override;
  std::string orientation() const override;
  void finish() override;

 private:
  // What named a body's axis, in order of precedence.
  enum class Evidence { option, shape, torques, inertia, potential, none };
  struct Choice {
    OddAxis axis;
    Evidence evidence;
  };

  // What holds for a group of the current frame.
  struct Rule {
    bool is_known = false, left_out = false, used = false;
    std::optional<int> torque_free_axis;
  };

  Rule rule_for(const ParticleGroup& group) const;
  Choice choose_axis(const RawFrame& frame, std::size_t i, const Rule& rule) const;
  bool add_quaternion(const RawFrame& frame, std::size_t i, const Rule& rule, BodyFrame& bodies);
  void explain(const Choice& choice, const Contents& contents);

  const Conventions& conventions_;
  const Options& options_;
  Notes& notes_;
  std::string direction_;
  std::array<unsigned, 3> evidence_{};  // for each of x, y and z, a bit for each kind that named it
  std::set<ParticleGroup> counted_;
  Motion motion_;
  NetForce net_force_;
};

}  // namespace torsamp::trajectory
