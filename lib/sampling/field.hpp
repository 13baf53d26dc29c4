#pragma once

#include <vector>

#include "sampling/vec3.hpp"

namespace torsamp::sampling {

/// An external potential as a finite series, which has an exact derivative:
///
///   V(u) = Σ T_n(uz) [cosine Re (ux + i uy)^m + sine Im (ux + i uy)^m]
///
/// with Chebyshev polynomials T_n. In the plane every n is 0, and this is a Fourier series in φ.
struct Field {
  struct Term {
    int m = 0, n = 0;
    double cosine = 0, sine = 0;
    bool operator==(const Term&) const = default;
  };
  std::vector<Term> terms;  // none means V = 0

  double potential(const Vec3& u) const;

  /// -u × ∇V. In the plane its z component is -dV/dφ.
  Vec3 torque(const Vec3& u) const;

  /// Whether V depends on θ alone.
  bool is_axial() const;

  bool operator==(const Field&) const = default;
};

}  // namespace torsamp::sampling
