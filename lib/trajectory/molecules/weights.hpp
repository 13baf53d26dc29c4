#pragma once

#include "trajectory/molecules/axis.hpp"
#include "trajectory/molecules/topology.hpp"

namespace torsamp::trajectory {

/// A molecule's centre and axis are sums of its atoms' positions, with these weights. A normal is
/// the cross product of two such sums.
struct AtomWeights {
  double centre = 0;
  std::array<double, 2> axis{};
};

/// Refuses a name or number that none of the chosen molecules has.
void check_atoms_exist(const MoleculeAxis& axis, const Topology& topology);

/// Appends the weights of the molecule's atoms. False, with nothing appended, for another species:
/// a single atom, or a molecule with none of the axis's atoms. Refuses one that has just some.
bool append_weights(const MoleculeAxis& axis, const Topology& topology,
                    const Topology::Molecule& molecule, std::vector<AtomWeights>& weights);

}  // namespace torsamp::trajectory
