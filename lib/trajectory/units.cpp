#include "trajectory/units.hpp"

#include <array>

#include "support/error.hpp"
#include "support/text.hpp"

namespace torsamp::trajectory {

const Units& units_named(std::string_view name, std::string_view what) {
  // LAMMPS's own constants rather than today's, since its thermostats use them.
  static constexpr std::array<Units, 8> styles{{{"lj", 1, "epsilon", "tau"},
                                                {"real", 0.0019872067, "kcal/mol", "fs"},
                                                {"metal", 8.617343e-5, "eV", "ps"},
                                                {"si", 1.3806504e-23, "J", "s"},
                                                {"cgs", 1.3806504e-16, "erg", "s"},
                                                {"electron", 3.16681534e-6, "hartree", "fs"},
                                                {"micro", 1.3806504e-8, "pg um^2/us^2", "us"},
                                                {"nano", 0.013806504, "ag nm^2/ns^2", "ns"}}};
  std::vector<std::string> names;
  for (const Units& units : styles) {
    if (units.name == support::lower(name)) return units;
    names.emplace_back(units.name);
  }
  support::refuse("{}: the unit style {} is none of {}", what, support::quote(name),
                  support::join(names, ", "));
}

}  // namespace torsamp::trajectory
