// Where the field and the box share a mirror, the modes of f that are odd about it are exactly
// zero, and all that is sampled in them is noise.
#pragma once

#include "sampling/description.hpp"

namespace torsamp::statistics {

struct Mirror {
  /// It takes φ to `quarter_turns` π/2 - φ, unless it is horizontal and takes θ to π - θ.
  int quarter_turns = 0;
  bool is_horizontal = false;

  sampling::Vec3 operator()(const sampling::Vec3& u) const;
};

using Mirrors = std::vector<Mirror>;

/// The mirrors of f, in the frame in which it is sampled. Averaging over each in turn gives the
/// mean over their whole group. Refuses data that have none, or whose field is not known.
Mirrors shared_mirrors(const sampling::Description& description);

}  // namespace torsamp::statistics
