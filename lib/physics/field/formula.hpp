#pragma once

#include <memory>
#include <string>

#include "sampling/vec3.hpp"

namespace mu {
class Parser;
}

namespace torsamp::physics {

/// The user's formula for the field, as a function of the orientation and the height.
class Formula {
 public:
  /// Refuses text that is no formula in the variables of that many dimensions.
  Formula(const std::string& text, int dimensions);
  Formula(const Formula&) = delete;
  Formula& operator=(const Formula&) = delete;
  ~Formula();

  /// Refuses a value that is not finite.
  double operator()(double theta, double phi, double height = 0);

  int dimensions() const { return dimensions_; }

  /// Whether it names no part of the orientation.
  bool is_constant() const { return constant_; }

  /// Whether of the orientation it names only theta and uz.
  bool is_axial() const { return axial_; }

 private:
  std::unique_ptr<mu::Parser> parser_;
  int dimensions_;
  bool constant_ = true, axial_ = true, has_height_ = false;
  double theta_ = 0, phi_ = 0, height_ = 0;  // the parser reads these
  sampling::Vec3 u_{};
};

sampling::Vec3 unit_vector(double theta, double phi);

}  // namespace torsamp::physics
