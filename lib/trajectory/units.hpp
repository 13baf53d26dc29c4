#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace torsamp::trajectory {

/// One of LAMMPS's unit styles, or that of GROMACS. A torque has the unit of energy.
struct Units {
  std::string_view name;
  double boltzmann;  // energy per kelvin
  std::string_view energy, time;
};

/// Refuses any other name, with a message that starts with `what`.
const Units& units_named(std::string_view name, std::string_view what);

/// For a temperature that came without units: a warning if it seems to be in kelvin. `option` is
/// what the user writes before a style's name.
std::optional<std::string> kelvin_warning(double temperature, std::string_view option);

}  // namespace torsamp::trajectory
