// Turning a whole molecule about a point that is fixed in it preserves phase-space volume, whether
// it is rigid or flexible. So t = Σ (r_a - r_0) × F_a obeys the torque balance, for any axis that
// turns with the molecule. Forces within the molecule, constraints included, cancel in t.
#pragma once

#include "trajectory/bodies/bodies.hpp"
#include "trajectory/bodies/net_force.hpp"
#include "trajectory/molecules/weights.hpp"
#include "trajectory/notes.hpp"

namespace torsamp::trajectory {

class Unwrapper;

/// Makes a body of each molecule. Frames need ids, molecules and positions, and for a dipole
/// charges. r_0 is the centre of mass, or without masses the mean of the positions.
class Molecules : public BodyMaker {
 public:
  /// A molecule is chosen, whole, if any of its atoms is of one of the types; no types choose all.
  /// The notes must outlive it.
  Molecules(MoleculeAxis axis, std::vector<std::string> types, Notes& notes);

  void make(const RawFrame& frame, BodyFrame& bodies) override;
  std::string orientation() const override { return axis_.name(); }
  void finish() override;

 private:
  void choose_molecules(const RawFrame& frame);
  void explain(const RawFrame& frame);
  bool add_body(const RawFrame& frame, const Topology::Molecule& molecule,
                std::span<const AtomWeights> weights, Unwrapper& unwrapper, BodyFrame& bodies);

  MoleculeAxis axis_;
  std::vector<std::string> types_;
  Notes& notes_;
  Topology topology_;
  std::vector<Topology::Molecule> chosen_;
  std::vector<AtomWeights> weights_;  // of their atoms, one after the other
  Census census_;
  std::vector<Vec3> arms_;  // of one molecule's atoms, from its centre
  std::int64_t made_ = 0, without_axis_ = 0;
  bool mixed_ = false;
  NetForce net_force_;
};

}  // namespace torsamp::trajectory
