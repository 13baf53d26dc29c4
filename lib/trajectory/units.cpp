#include "trajectory/units.hpp"

#include <array>

#include "support/error.hpp"
#include "support/text.hpp"

namespace torsamp::trajectory {

const Units& units_named(std::string_view name, std::string_view what) {
  // LAMMPS's styles have its own constants rather than today's, since its thermostats use them.
  // The last also serves MDAnalysis, whose lengths differ but leave torques in the same unit.
  static constexpr std::array<Units, 9> styles{{{"lj", 1, "epsilon", "tau"},
                                                {"real", 0.0019872067, "kcal/mol", "fs"},
                                                {"metal", 8.617343e-5, "eV", "ps"},
                                                {"si", 1.3806504e-23, "J", "s"},
                                                {"cgs", 1.3806504e-16, "erg", "s"},
                                                {"electron", 3.16681534e-6, "hartree", "fs"},
                                                {"micro", 1.3806504e-8, "pg um^2/us^2", "us"},
                                                {"nano", 0.013806504, "ag nm^2/ns^2", "ns"},
                                                {"gromacs", 0.00831446261815324, "kJ/mol", "ps"}}};
  std::vector<std::string> names;
  for (const Units& units : styles) {
    if (units.name == support::lower(name)) return units;
    names.emplace_back(units.name);
  }
  support::refuse("{}: the unit style {} is none of {}", what, support::quote(name),
                  support::join(names, ", "));
}

std::optional<std::string> kelvin_warning(double temperature, std::string_view option) {
  // No simulation in reduced units is this hot, while molecules in kelvin are rarely colder.
  constexpr double hottest_reduced_temperature = 50;
  if (temperature <= hottest_reduced_temperature) return std::nullopt;
  return fmt::format(
      "no units were given, so the temperature {0} was taken as kT; if it is in kelvin, give "
      "{1}real, or whichever style the run had; otherwise give {1}lj",
      temperature, option);
}

}  // namespace torsamp::trajectory
