#include "trajectory/molecules/axis.hpp"

#include <set>

#include "support/error.hpp"
#include "support/text.hpp"

namespace torsamp::trajectory {

void MoleculeAxis::check() const {
  if (from.empty() != to.empty()) support::refuse("--from and --to go together");
  if (static_cast<int>(!from.empty()) + static_cast<int>(dipole) +
          static_cast<int>(!normal.empty()) !=
      1) {
    support::refuse("a molecule's axis needs one of --from with --to, --dipole and --normal");
  }
  if (!from.empty() && std::set(from.begin(), from.end()) == std::set(to.begin(), to.end())) {
    support::refuse("--from and --to name the same atoms");
  }
  if (!normal.empty() &&
      (normal.size() != 3 || std::set(normal.begin(), normal.end()).size() != 3)) {
    support::refuse("--normal takes three different atoms; number those that share a name");
  }
}

std::string MoleculeAxis::name() const {
  if (dipole) return "molecular dipole";
  if (!normal.empty()) return "normal of " + support::join(normal, ",");
  return fmt::format("from {} to {}", support::join(from, ","), support::join(to, ","));
}

}  // namespace torsamp::trajectory
