#pragma once

#include <string>

#include "sampling/field.hpp"

namespace torsamp::physics {

/// The formula as a series, to about 13 digits. Refuses one that is not smooth, or that tells head
/// from tail unless `polar`.
sampling::Field expand_field(const std::string& text, int dimensions, bool polar);

}  // namespace torsamp::physics
