// A profile that someone has written down, such as a theory curve.
#pragma once

#include <filesystem>

#include "sampling/grid.hpp"
#include "statistics/numbers.hpp"

namespace torsamp::statistics {

/// The file's profile as normalised bin means on the grid. Refuses one that does not cover the
/// range.
Vector read_profile(const std::filesystem::path& path, const sampling::Grid& grid,
                    Remarks& remarks);

}  // namespace torsamp::statistics
