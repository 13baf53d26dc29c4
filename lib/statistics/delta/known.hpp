// Distributions that are known without sampling.
#pragma once

#include <filesystem>

#include "statistics/delta/reference.hpp"

namespace torsamp::statistics {

/// exp(-V/kT), normalised: as bin means on the finest grid, and as harmonics up to the degree.
KnownDistribution exact_profile(const sampling::Description& description);
KnownDistribution exact_harmonics(const sampling::Description& description);

/// The same as cell means of ρ(z, u) on the finest joint grid, whose integral is `per_area`.
KnownDistribution exact_joint(const sampling::Description& description, double per_area);

struct TabulatedProfile {
  Vector values;    // normalised bin means on the grid
  double integral;  // as it was written
};

/// Reads a CSV file, such as a theory curve. Refuses one that does not cover the range.
TabulatedProfile read_profile(const std::filesystem::path& path, const sampling::Grid& grid);

}  // namespace torsamp::statistics
