#include "trajectory/polar_axis.hpp"

#include <cmath>

#include "support/error.hpp"
#include "support/text.hpp"

namespace torsamp::trajectory {

sampling::Vec3 polar_axis_from(const std::vector<std::string>& parts, std::string_view option) {
  if (parts.size() != 3) support::refuse("{} takes three numbers, such as 1,0,0", option);
  sampling::Vec3 axis{};
  for (int k = 0; k < 3; ++k) axis[k] = support::parse_number(parts[k], option);
  const double length = std::hypot(axis[0], axis[1], axis[2]);
  if (!std::isnormal(length)) support::refuse("{}: the vector has no direction", option);
  for (double& component : axis) component /= length;
  return axis;
}

}  // namespace torsamp::trajectory
