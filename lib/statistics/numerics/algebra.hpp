// Linear algebra. Sums have a fixed order of terms, whatever the addresses and the processor.
#pragma once

#include <array>

#include "sampling/vec3.hpp"
#include "statistics/numerics/numbers.hpp"

namespace torsamp::statistics {

void add_scaled(Vector& sum, double factor, const Vector& term);
Vector difference(Vector a, const Vector& b);
Vector scaled(Vector values, double factor);

double sum_of(const Vector& values);
double sum_of_products(const Vector& a, const Vector& b);

/// ∫ a b, where `measure` holds the weight of each entry.
double overlap(const Vector& a, const Vector& b, const Vector& measure);

/// ∫ (a - b)².
double squared_distance(const Vector& a, const Vector& b, const Vector& measure);

/// Every function's overlap with every profile, by profile. `functions` holds them end to end.
std::vector<Vector> project(const Vector& functions, const std::vector<Vector>& profiles,
                            const Vector& measure);

/// Adds Σ coefficients[k] functions[k] to `profile`.
void add_series(const Vector& functions, const Vector& coefficients, Vector& profile);

struct Eigenpair {
  double value;
  sampling::Vec3 vector;
};

/// Of a symmetric matrix, ascending.
std::array<Eigenpair, 3> eigenpairs(const std::array<sampling::Vec3, 3>& matrix);

}  // namespace torsamp::statistics
