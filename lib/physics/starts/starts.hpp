#pragma once

#include <functional>
#include <optional>

#include "physics/bodies/bodies.hpp"

namespace torsamp::physics {

/// Random bodies that do not overlap, or nothing if `keep_going` says no. Throws BlowUp.
std::optional<Bodies> random_start(const study::Study& study, std::int64_t replica,
                                   const std::function<bool()>& keep_going);

}  // namespace torsamp::physics
