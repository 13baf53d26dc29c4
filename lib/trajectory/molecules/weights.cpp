#include "trajectory/molecules/weights.hpp"

#include <charconv>

#include "support/error.hpp"
#include "support/text.hpp"

namespace torsamp::trajectory {
namespace {

using Positions = std::vector<std::size_t>;  // of atoms within their molecule

std::optional<std::size_t> number_in(const std::string& word) {
  std::size_t number = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number);
  if (error != std::errc() || end != word.data() + word.size()) return {};
  return number;
}

Positions find_atoms(const std::string& word, const Topology& topology,
                     const Topology::Molecule& molecule) {
  const auto atoms = topology.atoms(molecule);
  if (const auto number = number_in(word)) {
    return *number >= 1 && *number <= atoms.size() ? Positions{*number - 1} : Positions{};
  }
  Positions found;
  for (std::size_t k = 0; k < atoms.size(); ++k) {
    if (std::ranges::count(topology.types()[atoms[k].type].names, word) > 0) found.push_back(k);
  }
  return found;
}

std::vector<std::string> words_of(const MoleculeAxis& axis) {
  std::vector<std::string> words = axis.normal;
  words.insert(words.end(), axis.from.begin(), axis.from.end());
  words.insert(words.end(), axis.to.begin(), axis.to.end());
  return words;
}

[[noreturn]] void refuse_unknown_atom(const std::string& word, const Topology& topology) {
  std::set<std::string> known;
  std::size_t most = 0;
  for (const auto& molecule : topology.molecules()) {
    most = std::max(most, topology.atoms(molecule).size());
    for (const auto& atom : topology.atoms(molecule)) {
      for (const auto& name : topology.types()[atom.type].names) {
        if (!number_in(name)) known.insert(name);
      }
    }
  }
  if (number_in(word)) {
    support::refuse(
        "no molecule has an atom {}; atoms are numbered from 1 within each molecule, and the "
        "largest has {}",
        word, most);
  }
  if (known.empty()) {
    support::refuse(
        "no atom is named {}, since the atoms have no names; number them from 1 within the "
        "molecule, or dump `element`",
        support::quote(word));
  }
  support::refuse("no atom is named {}; the names are {}{}", support::quote(word),
                  quote_some(known), support::suggestion(word, {known.begin(), known.end()}));
}

}  // namespace

void check_atoms_exist(const MoleculeAxis& axis, const Topology& topology) {
  for (const auto& word : words_of(axis)) {
    const auto has_it = [&](const auto& molecule) {
      return !find_atoms(word, topology, molecule).empty();
    };
    if (std::ranges::none_of(topology.molecules(), has_it)) refuse_unknown_atom(word, topology);
  }
}

bool append_weights(const MoleculeAxis& axis, const Topology& topology,
                    const Topology::Molecule& molecule, std::vector<AtomWeights>& weights) {
  const auto atoms = topology.atoms(molecule);
  const auto words = words_of(axis);
  const auto lacks = [&](const auto& word) { return find_atoms(word, topology, molecule).empty(); };
  if (atoms.size() == 1 || (!axis.dipole && std::ranges::all_of(words, lacks))) return false;
  if (const auto word = std::ranges::find_if(words, lacks); word != words.end()) {
    support::refuse(
        "{} has no atom {}; it has atoms missing, or is of a kind that should not be chosen",
        topology.name_of(molecule), support::quote(*word));
  }

  weights.resize(weights.size() + atoms.size());
  const auto own = std::span(weights).last(atoms.size());
  double mass = 0;
  for (const auto& atom : atoms) mass += atom.mass;
  for (std::size_t k = 0; k < atoms.size(); ++k) {
    own[k].centre = mass > 0 ? atoms[k].mass / mass : 1.0 / static_cast<double>(atoms.size());
    if (axis.dipole) own[k].axis[0] = atoms[k].charge;
  }
  const auto add_mean = [&](const std::vector<std::string>& group, int sum, double sign) {
    std::set<std::size_t> members;
    for (const auto& word : group) {
      for (const auto k : find_atoms(word, topology, molecule)) members.insert(k);
    }
    for (const auto k : members) own[k].axis[sum] += sign / static_cast<double>(members.size());
  };
  add_mean(axis.from, 0, -1);
  add_mean(axis.to, 0, 1);
  for (int sum = 0; sum < 2 && !axis.normal.empty(); ++sum) {
    add_mean({axis.normal[0]}, sum, -1);
    add_mean({axis.normal[1 + sum]}, sum, 1);
  }
  return true;
}

}  // namespace torsamp::trajectory
