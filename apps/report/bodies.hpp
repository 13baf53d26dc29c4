// One configuration as text for other programs.
#pragma once

#include <string>

#include "sampling/description.hpp"
#include "study/configuration.hpp"

namespace torsamp::cli {

/// With the columns that system.start takes, and round-trip digits.
std::string start_file(const study::Configuration& configuration);

/// One frame of a LAMMPS dump, in columns that OVITO maps to orientation and shape by itself.
/// A body's axis is its own x. Free rotors, which have no positions, are set on a grid.
std::string lammps_dump(const study::Configuration& configuration,
                        const sampling::Description& description, std::int64_t step);

}  // namespace torsamp::cli
