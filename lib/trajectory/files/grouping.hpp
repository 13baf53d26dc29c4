// Which files make up a trajectory.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "trajectory/notes.hpp"
#include "trajectory/options.hpp"

namespace torsamp::trajectory {

/// Files with the same frames, each with some of the atoms; mostly a single file.
using Segment = std::vector<std::filesystem::path>;

/// Segments in order of time.
using Trajectory = std::vector<Segment>;

/// Its file, or its first and last.
std::string name_of(const Trajectory& trajectory);

/// Joins what the names and the first frames show to belong together, and what --join names. Asks
/// for --join where that is in doubt.
std::vector<Trajectory> group_files(const std::vector<std::filesystem::path>& files,
                                    const Options& options, Notes& notes);

}  // namespace torsamp::trajectory
