// One configuration as text for other programs.
#pragma once

#include <string>

#include "analysis/snapshot.hpp"

namespace torsamp::cli {

/// With the columns that system.start takes, and round-trip digits.
std::string start_file(const study::Configuration& configuration);

/// One frame of a LAMMPS dump, in columns that OVITO maps to orientation and shape by itself.
/// A body's axis is its own x. Free rotors, which have no positions, are set on a grid.
std::string lammps_dump(const analysis::Snapshot& snapshot);

}  // namespace torsamp::cli
