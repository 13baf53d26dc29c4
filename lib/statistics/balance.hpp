#pragma once

#include "statistics/profile.hpp"

namespace torsamp::statistics {

/// The torque densities over the bulk density, as means over each bin's angles: diffusive (-kT
/// df/dangle, from counting), internal, external and their total. Refuses data without torques.
Profile balance(const Selection& data, std::optional<int> bins);

}  // namespace torsamp::statistics
