#include "trajectory/molecules/topology.hpp"

#include <bit>
#include <numeric>

#include "support/error.hpp"

namespace torsamp::trajectory {
namespace {

constexpr std::uint32_t no_row = -1;

// A broken molecule is looked for among the parts of this many of the commonest kinds, which keeps
// the search short in a melt where every chain has a length of its own.
constexpr std::size_t kinds_to_compare = 16;

bool is_part_of(Topology::Kind part, Topology::Kind whole) {
  if (part.size() >= whole.size()) return false;
  std::ranges::sort(part);
  std::ranges::sort(whole);
  return std::ranges::includes(whole, part);
}

}  // namespace

bool Topology::update(const RawFrame& frame, const std::vector<std::string>& chosen_types) {
  frame_types_.clear();
  for (const ParticleType& type : frame.types) {
    const auto [known, is_new] = type_numbers_.try_emplace(type.names, types_.size());
    if (is_new) types_.push_back(type);
    frame_types_.push_back(known->second);
  }
  if (find_rows(frame)) return false;
  start_anew(frame);
  check_complete(chosen_types);
  std::erase_if(molecules_,
                [&](const Molecule& m) { return !is_chosen(kind_of(m), chosen_types); });
  return true;
}

Topology::Atom Topology::atom_at(const RawFrame& frame, std::size_t row) const {
  const auto value = [&](Property property) { return frame.at<1>(property, row)[0]; };
  return {value(Property::molecule), value(Property::id), value(Property::mass),
          value(Property::charge), frame_types_[frame.type[row]]};
}

std::uint32_t& Topology::likely_slot(double id) {
  return likely_slots_[static_cast<std::int64_t>(std::clamp(id, 0.0, 1e18)) &
                       (likely_slots_.size() - 1)];
}

bool Topology::find_rows(const RawFrame& frame) {
  if (frame.size() != atoms_.size() || atoms_.empty()) return false;
  std::ranges::fill(rows_, no_row);
  for (std::size_t row = 0; row < frame.size(); ++row) {
    const Atom atom = atom_at(frame, row);
    std::uint32_t slot = likely_slot(atom.id);
    if (atoms_[slot].id != atom.id) {
      const auto found = slot_of_id_.find(atom.id);
      if (found == slot_of_id_.end()) return false;
      slot = found->second;
    }
    if (const Atom& known = atoms_[slot]; known != atom || rows_[slot] != no_row) {
      charges_change_ |=
          known.charge != atom.charge && known.type == atom.type && known.molecule == atom.molecule;
      return false;
    }
    rows_[slot] = row;
  }
  return true;
}

void Topology::start_anew(const RawFrame& frame) {
  rows_.resize(frame.size());
  std::iota(rows_.begin(), rows_.end(), 0);
  std::ranges::sort(rows_, {}, [&](std::uint32_t row) {
    return std::pair(frame[Property::molecule][row], frame[Property::id][row]);
  });
  likely_slots_.assign(std::bit_ceil(2 * frame.size()), 0);
  atoms_.clear();
  molecules_.clear();
  slot_of_id_.clear();
  last_id_ = std::ranges::max(frame[Property::id]);
  for (std::size_t slot = 0; slot < rows_.size(); ++slot) {
    const Atom atom = atoms_.emplace_back(atom_at(frame, rows_[slot]));
    likely_slot(atom.id) = slot;
    if (!slot_of_id_.emplace(atom.id, slot).second) support::refuse("atom {} comes twice", atom.id);
    if (atom.mass < 0) support::refuse("atom {} has a negative mass", atom.id);
    if (atom.molecule == 0) continue;  // LAMMPS's number for an atom that is in no molecule
    if (slot == 0 || atoms_[slot - 1].molecule != atom.molecule) molecules_.push_back({slot, slot});
    ++molecules_.back().end;
  }
}

// A molecule whose atoms are some of those of another kind may be a species of its own. It is
// broken if the ids also leave room for the rest: beside its own, or after the very last.
void Topology::check_complete(const std::vector<std::string>& chosen_types) {
  std::map<Kind, std::size_t> counts;
  for (const Molecule& molecule : molecules_) ++counts[kind_of(molecule)];
  for (const auto& [kind, count] : counts)
    most_of_kind_[kind] = std::max(most_of_kind_[kind], count);
  if (most_of_kind_.size() == 1 || atoms_.empty()) return;
  std::vector<std::pair<std::size_t, Kind>> commonest;
  for (const auto& [kind, count] : most_of_kind_) {
    if (is_chosen(kind, chosen_types)) commonest.emplace_back(count, kind);
  }
  std::ranges::sort(commonest, std::greater());
  commonest.resize(std::min(commonest.size(), kinds_to_compare));

  for (const Molecule& molecule : molecules_) {
    const bool gap = has_gap(molecule);
    if (!gap && atoms(molecule).back().id != last_id_) continue;
    const Kind kind = kind_of(molecule);
    for (const auto& [count, whole] : commonest) {
      if (count < counts[kind] || !is_part_of(kind, whole)) continue;
      if (!gap && (counts[kind] > 1 || !std::equal(kind.begin(), kind.end(), whole.begin())))
        continue;
      support::refuse(
          "{} has atoms missing: it has {}, where others like it have {}; a torque needs every "
          "atom "
          "of the molecule",
          name_of(molecule), kind.size(), whole.size());
    }
  }
}

bool Topology::has_gap(const Molecule& molecule) const {
  const auto is_gap = [&](double id) {
    return id >= 1 && id < last_id_ && !slot_of_id_.contains(id);
  };
  return std::ranges::any_of(atoms(molecule), [&](const Atom& atom) {
    return is_gap(atom.id - 1) || is_gap(atom.id + 1);
  });
}

bool Topology::is_chosen(const Kind& kind, const std::vector<std::string>& chosen_types) const {
  return std::ranges::any_of(kind, [&](int type) { return types_[type].is_among(chosen_types); });
}

Topology::Kind Topology::kind_of(const Molecule& molecule) const {
  Kind kind(molecule.end - molecule.first);
  std::ranges::transform(atoms(molecule), kind.begin(), &Atom::type);
  return kind;
}

std::string Topology::name_of(const Molecule& molecule) const {
  return fmt::format("molecule {}", atoms_[molecule.first].molecule);
}

}  // namespace torsamp::trajectory
