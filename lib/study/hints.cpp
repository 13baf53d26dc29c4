#include "study/hints.hpp"

#include <algorithm>
#include <map>

#include "support/text.hpp"

namespace torsamp::study {
namespace {

/// What papers and other programs call a key.
bool is_other_name(const std::string& word, const Key& key) {
  static const std::map<std::string, std::string> names{
      {"system.particles", "n number natoms"},
      {"system.density", "rho"},
      {"system.temperature", "t kt kbt"},
      {"system.pressure", "p"},
      {"gay-berne.elongation", "kappa aspect-ratio"},
      {"gay-berne.depth-ratio", "kappa' kappa-prime kappaprime"},
      {"gay-berne.cutoff", "rc rcut r-cut"},
      {"dynamics.method", "integrator"},
      {"dynamics.time-step", "dt step"},
      {"dynamics.friction", "gamma"},
      {"sampling.time", "steps sweeps duration"}};
  const auto found = names.find(key.name);
  return found != names.end() && std::ranges::count(support::split(found->second, " "), word) > 0;
}

}  // namespace

std::vector<std::string> keys_meant(const std::string& unknown, const std::vector<Key>& table) {
  const Key typed{unknown};
  const std::string word = typed.short_name();
  const bool in_potential = std::ranges::any_of(
      table, [&](const Key& key) { return key.of_potential && key.section() == typed.section(); });
  std::map<int, std::vector<std::string>> by_doubt;
  for (const Key& key : table) {
    const bool here = support::resembles(typed.section(), key.section());
    if (!here && in_potential && key.of_potential) continue;  // another potential's key is no help
    if (word == key.short_name() || is_other_name(word, key)) {
      by_doubt[here ? 0 : 1].push_back(key.name);
    } else if (support::resembles(word, key.short_name())) {
      by_doubt[here ? 2 : 3].push_back(key.name);
    }
  }
  return by_doubt.empty() ? std::vector<std::string>{} : by_doubt.begin()->second;
}

}  // namespace torsamp::study
