#include "trajectory/molecules/molecules.hpp"

#include <cmath>
#include <utility>

#include "support/error.hpp"
#include "support/text.hpp"
#include "trajectory/molecules/unwrapper.hpp"

namespace torsamp::trajectory {
namespace {

using sampling::cross;
using sampling::dot;

// An axis that is shorter than this fraction of the terms that it is made of, such as the dipole of
// carbon dioxide, points wherever the rounding of six digits takes it.
constexpr double shortest_axis = 1e-3;
constexpr double most_without_axis = 0.01;   // of all molecules; flexible ones get there by chance
constexpr std::size_t fewest_for_gaps = 10;  // fewer may well be scattered through a solvent
constexpr double neutral = 1e-3;             // of the sum of the charges' sizes

void add_times(Vec3& sum, double factor, const Vec3& v) {
  for (int k = 0; k < 3; ++k) sum[k] += factor * v[k];
}

bool is_charged(std::span<const Topology::Atom> atoms) {
  double net = 0, gross = 0;
  for (const auto& atom : atoms) {
    net += atom.charge;
    gross += std::abs(atom.charge);
  }
  return std::abs(net) > neutral * gross;
}

}  // namespace

Molecules::Molecules(MoleculeAxis axis, std::vector<std::string> types, Notes& notes)
    : axis_(std::move(axis)), types_(std::move(types)), notes_(notes) {
  axis_.check();
}

void Molecules::make(const RawFrame& frame, BodyFrame& bodies) {
  bodies.begin(frame);
  bodies.uniaxial = false;
  if (frame.size() == 0) return;
  if (axis_.dipole && !frame.has(Property::charge))
    support::refuse("--dipole needs the atoms' charges");
  try {
    if (topology_.update(frame, types_)) choose_molecules(frame);
  } catch (const support::InputError&) {
    topology_.forget();
    throw;
  }
  Unwrapper unwrapper(frame.cell, frame.contents.unwrapped);
  std::span<const AtomWeights> weights = weights_;
  for (const auto& molecule : chosen_) {
    const std::size_t atoms = molecule.end - molecule.first;
    without_axis_ +=
        static_cast<int>(!add_body(frame, molecule, weights.first(atoms), unwrapper, bodies));
    weights = weights.subspan(atoms);
  }
  made_ += std::ssize(bodies.u);
  bodies.census = census_;
  bodies.census.unoriented = std::ssize(topology_.molecules()) - std::ssize(bodies.u);
  net_force_.add(frame);
  if (unwrapper.is_in_doubt()) {
    notes_.warn(
        frame.contents.unwrapped
            ? "the unwrapped positions or image flags leave some molecules split across the "
              "box, so each atom was moved to the image that is nearest to the one before"
            : "some atoms that follow each other in a molecule are nearly half the box "
              "apart, so it may have been made whole wrongly; write unwrapped positions, "
              "such as xu yu zu");
  }
}

void Molecules::choose_molecules(const RawFrame& frame) {
  chosen_.clear();
  weights_.clear();
  census_ = {.are_molecules = true};
  if (topology_.molecules().empty()) return;
  check_atoms_exist(axis_, topology_);
  for (const auto& molecule : topology_.molecules()) {
    if (append_weights(axis_, topology_, molecule, weights_)) chosen_.push_back(molecule);
  }
  std::set<int> types;
  for (const auto& molecule : chosen_) {
    for (const auto& atom : topology_.atoms(molecule)) types.insert(atom.type);
  }
  for (const int type : types) census_.add(topology_.types()[type]);
  if (!chosen_.empty()) explain(frame);
}

void Molecules::explain(const RawFrame& frame) {
  notes_.note(frame.has(Property::mass)
                  ? "each molecule's centre is its centre of mass"
                  : "each molecule's centre is the mean of its atoms, since they have no masses; "
                    "dump `mass` for the centre of mass");
  const auto first = topology_.kind_of(chosen_[0]);
  const auto differs = [&](const auto& molecule) { return topology_.kind_of(molecule) != first; };
  if (const auto other = std::ranges::find_if(chosen_, differs);
      other != chosen_.end() && !mixed_) {
    mixed_ = true;
    notes_.warn(fmt::format(
        "molecules of different kinds were sampled together, such as {} with {} atoms and {} with "
        "{}; {} chooses among them",
        topology_.name_of(chosen_[0]), first.size(), topology_.name_of(*other),
        other->end - other->first, frame.contents.is_selection ? "the selection" : "--types"));
  }
  // Molecules that were deleted leave gaps beside some of the others, but hardly beside all.
  const auto has_gap = [&](const auto& molecule) { return topology_.has_gap(molecule); };
  if (!frame.contents.is_selection && chosen_.size() >= fewest_for_gaps &&
      std::ranges::all_of(chosen_, has_gap)) {
    notes_.warn(
        "the ids have a gap beside every molecule; if the dump leaves out some atoms of each, the "
        "torques are wrong");
  }
  if (!axis_.dipole) return;
  if (std::ranges::any_of(chosen_, [&](auto& m) { return is_charged(topology_.atoms(m)); })) {
    notes_.warn(
        "some molecules have a net charge, so their dipole depends on the origin, and was taken "
        "about their centre; if they should be neutral, they have atoms missing");
  }
  if (topology_.charges_change()) {
    notes_.warn(
        "the charges change from frame to frame. Such a dipole does not simply turn with its "
        "molecule, so only counting is right; for torque sampling give --from and --to");
  }
}

bool Molecules::add_body(const RawFrame& frame, const Topology::Molecule& molecule,
                         std::span<const AtomWeights> weights, Unwrapper& unwrapper,
                         BodyFrame& bodies) {
  const Vec3 anchor = frame.at(Property::position, topology_.row(molecule.first));
  arms_.resize(weights.size());
  Vec3 arm{}, previous = anchor, centre{};
  for (std::size_t a = 0; a < weights.size(); ++a) {
    const Vec3 position = frame.at(Property::position, topology_.row(molecule.first + a));
    add_times(arm, 1, unwrapper.step(std::exchange(previous, position), position));
    add_times(centre, weights[a].centre, arm);
    arms_[a] = arm;
  }

  Vec3 axis{}, second{}, force{}, torque{};
  double scale = 0;  // the axis's square if its terms had random directions
  for (std::size_t a = 0; a < weights.size(); ++a) {
    const std::size_t row = topology_.row(molecule.first + a);
    const Vec3 f = frame.at(Property::force, row);
    add_times(arms_[a], -1, centre);
    add_times(axis, weights[a].axis[0], arms_[a]);
    add_times(second, weights[a].axis[1], arms_[a]);
    scale += weights[a].axis[0] * weights[a].axis[0] * dot(arms_[a], arms_[a]);
    add_times(force, 1, f);
    add_times(torque, 1, cross(arms_[a], f));
    add_times(torque, 1,
              frame.at(Property::torque, row));  // of an atom that is an ellipsoid or a dipole
  }
  if (!axis_.normal.empty()) {
    scale = dot(axis, axis) * dot(second, second);
    axis = cross(axis, second);
  }
  const double square = dot(axis, axis);
  if (!std::isfinite(square + scale) || !(dot(torque, torque) <= largest_value * largest_value)) {
    support::refuse("the positions or forces of {} are too large", topology_.name_of(molecule));
  }
  if (!std::isnormal(square) || square <= shortest_axis * shortest_axis * scale) return false;
  add_times(bodies.u.emplace_back(), 1 / std::sqrt(square), axis);
  add_times(centre, 1, anchor);
  bodies.torque.push_back(torque);
  bodies.position.push_back(centre);
  bodies.force.push_back(force);
  return true;
}

void Molecules::finish() {
  net_force_.report(notes_);
  if (static_cast<double>(without_axis_) > most_without_axis * static_cast<double>(made_)) {
    notes_.warn("some molecules were left out, since their axis has next to no length");
  }
}

}  // namespace torsamp::trajectory
