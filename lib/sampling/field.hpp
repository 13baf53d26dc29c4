#pragma once

#include <vector>

#include "sampling/vec3.hpp"
#include "sampling/walls.hpp"

namespace torsamp::sampling {

/// An external potential as a finite series, which has an exact derivative:
///
///   V(u) = Σ T_n(uz) [cosine Re (ux + i uy)^m + sine Im (ux + i uy)^m]
///
/// with Chebyshev polynomials T_n. In the plane every n is 0, and this is a Fourier series in φ.
/// To that come walls, and products of such a series with a series in the height z, which is the
/// position along the box's last axis.
struct Field {
  struct Term {
    int m = 0, n = 0;
    double cosine = 0, sine = 0;
    bool operator==(const Term&) const = default;
  };
  std::vector<Term> terms;  // none means V = 0

  struct Product {
    /// Between walls, the coefficients of T_k(2z / edge - 1). Otherwise those of 1, cos q, sin q,
    /// cos 2q, sin 2q and so on, with q = 2πz / edge.
    std::vector<double> profile;
    std::vector<Term> terms;
    bool operator==(const Product&) const = default;
  };
  std::vector<Product> products;
  Walls walls;
  int axis = 0;     // that of the height, if anything depends on it
  double edge = 0;  // the box's along that axis, likewise

  bool depends_on_height() const { return walls.exist || !products.empty(); }

  /// Of `terms` alone, which is all of V unless it depends on the height.
  double potential(const Vec3& u) const;

  /// All of V, at a height from 0 to the edge. It is infinite inside a wall.
  double potential(double z, const Vec3& u) const;

  /// -u × ∇V, of `terms` alone. In the plane its z component is -dV/dφ.
  Vec3 torque(const Vec3& u) const;

  /// Whether V does not depend on φ.
  bool is_axial() const;

  /// All but `terms` as one array, which is empty unless V depends on the height.
  std::vector<double> height_numbers() const;

  /// The reverse. Returns false if the numbers are no such array.
  bool set_height_numbers(const std::vector<double>& numbers);

  bool operator==(const Field&) const = default;
};

}  // namespace torsamp::sampling
