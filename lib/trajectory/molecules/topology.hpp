#pragma once

#include <map>
#include <span>
#include <unordered_map>

#include "trajectory/formats/raw_frame.hpp"

namespace torsamp::trajectory {

/// Which atoms make up which molecule. A frame's atoms may come in any order, so each has a fixed
/// slot here: molecule by molecule, and in order of id within each.
class Topology {
 public:
  struct Atom {
    double molecule, id, mass, charge;
    int type;  // a position in types()

    bool operator==(const Atom&) const = default;
  };

  struct Molecule {
    std::size_t first, end;  // slots
  };

  /// Finds the row of each slot. If the frame has other atoms than the one before, it starts anew
  /// and returns true. Refuses an id that comes twice, and a molecule with atoms missing, unless
  /// `chosen_types` leave its kind out.
  bool update(const RawFrame& frame, const std::vector<std::string>& chosen_types);

  /// Makes the next update start anew.
  void forget() { atoms_.clear(); }

  /// Those that have an atom of a chosen type.
  const std::vector<Molecule>& molecules() const { return molecules_; }
  std::span<const Atom> atoms(const Molecule& molecule) const {
    return std::span(atoms_).subspan(molecule.first, molecule.end - molecule.first);
  }
  std::size_t row(std::size_t slot) const { return rows_[slot]; }
  const std::vector<ParticleType>& types() const { return types_; }

  /// The types of a molecule's atoms, in order.
  using Kind = std::vector<int>;
  Kind kind_of(const Molecule& molecule) const;

  /// "molecule 17"
  std::string name_of(const Molecule& molecule) const;

  /// Whether an id next to one of the molecule's own is missing from the frame, though not the
  /// last.
  bool has_gap(const Molecule& molecule) const;

  /// Whether an atom has ever come back with another charge.
  bool charges_change() const { return charges_change_; }

 private:
  Atom atom_at(const RawFrame& frame, std::size_t row) const;
  std::uint32_t& likely_slot(double id);
  bool find_rows(const RawFrame& frame);
  void start_anew(const RawFrame& frame);
  void check_complete(const std::vector<std::string>& chosen_types);
  bool is_chosen(const Kind& kind, const std::vector<std::string>& chosen_types) const;

  std::vector<ParticleType> types_;
  std::map<std::vector<std::string>, int> type_numbers_;
  std::vector<int> frame_types_;  // for each of the frame's own types, its position in types_
  std::vector<Atom> atoms_;
  std::vector<Molecule> molecules_;
  std::unordered_map<double, std::uint32_t> slot_of_id_;
  std::vector<std::uint32_t> likely_slots_;   // by the id's last bits; faster, and mostly right
  std::vector<std::uint32_t> rows_;           // of each slot
  std::map<Kind, std::size_t> most_of_kind_;  // in any frame so far
  double last_id_ = 0;
  bool charges_change_ = false;
};

}  // namespace torsamp::trajectory
