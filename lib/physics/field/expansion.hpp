#pragma once

#include <complex>
#include <functional>
#include <string>

#include "physics/field/formula.hpp"
#include "sampling/field.hpp"

namespace torsamp::physics {

inline constexpr int max_order = 512;        // of a series in one variable
inline constexpr int max_sphere_order = 64;  // of one in both angles
inline constexpr double negligible = 1e-13;  // of the largest |V|: smaller terms are only rounding
inline constexpr double tolerated = 1e-8;    // of the same: a series may miss its formula by this

/// Cosine and sine coefficients, as real and imaginary parts, of equally spaced values on a circle.
std::vector<std::complex<double>> fourier_series(const std::vector<double>& values, int order);

/// The series of a function of θ and φ that depends on no more angles than the formula does.
/// Refuses one that is not smooth, or that tells head from tail unless `polar`. `scale` is the
/// largest |V| known so far.
std::vector<sampling::Field::Term> expand_in_angles(
    const std::function<double(double, double)>& function, const Formula& formula, bool polar,
    double scale = 0);

/// A formula in the orientation alone as a series, to about 13 digits.
sampling::Field expand_field(const std::string& text, int dimensions, bool polar);

/// Gives a field whose walls, axis and edge are set the products of a formula that names the
/// height.
void expand_with_height(const std::string& text, bool polar, sampling::Field& field);

}  // namespace torsamp::physics
