#pragma once

#include <string_view>

namespace torsamp::trajectory {

/// One of LAMMPS's unit styles. A torque has the unit of energy.
struct Units {
  std::string_view name;
  double boltzmann;  // energy per kelvin
  std::string_view energy, time;
};

/// Refuses any other name, with a message that starts with `what`.
const Units& units_named(std::string_view name, std::string_view what);

}  // namespace torsamp::trajectory
