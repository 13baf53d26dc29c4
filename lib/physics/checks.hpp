#pragma once

#include <string>

#include "physics/pairs/pair_kernel.hpp"

namespace torsamp::physics {

/// Why such bodies cannot be simulated in this box; empty if they can.
std::string box_fault(const sampling::Box& box, const Shape& shape, study::Precision precision);

}  // namespace torsamp::physics
