#include "trajectory/bodies/particles.hpp"

#include <cmath>

#include "support/error.hpp"
#include "support/text.hpp"
#include "trajectory/bodies/quaternion.hpp"

namespace torsamp::trajectory {
namespace {

constexpr double most_stretching = 0.05;  // of a quaternion's square; three digits leave less

bool add_direction(const Vec3& direction, BodyFrame& bodies) {
  const double square = sampling::dot(direction, direction);
  if (square < zero_square) return false;
  const double scale = 1 / std::sqrt(square);
  bodies.u.push_back({scale * direction[0], scale * direction[1], scale * direction[2]});
  return true;
}

}  // namespace

void Particles::make(const RawFrame& frame, BodyFrame& bodies) {
  const Candidates candidates(frame, options_.types);
  motion_.add(frame, candidates);
  net_force_.add(frame);
  direction_ = frame.contents.direction;
  bodies.begin(frame);
  bodies.uniaxial = conventions_.uniaxial;
  bodies.census.constituents = candidates.constituents;
  std::vector<Rule> rules(2 * frame.types.size());
  for (const auto i : candidates.rows) {
    const int number = group_number(frame, i);
    Rule& rule = rules[number];
    if (!rule.is_known) rule = rule_for(group_numbered(frame, number));
    if (rule.left_out) continue;
    if (direction_.empty() ? add_quaternion(frame, i, rule, bodies)
                           : add_direction(frame.at(Property::direction, i), bodies)) {
      bodies.torque.push_back(frame.at(Property::torque, i));
      rule.used = true;
      if (options_.layers == 0) continue;
      bodies.position.push_back(frame.at(Property::position, i));
      bodies.force.push_back(frame.at(Property::force, i));
    } else {
      ++bodies.census.unoriented;
    }
  }
  for (int number = 0; number < std::ssize(rules); ++number) {
    if (!rules[number].used) continue;
    bodies.census.add(frame.types[number / 2]);
    counted_.insert(group_numbered(frame, number));
  }
}

Particles::Rule Particles::rule_for(const ParticleGroup& group) const {
  Rule rule{.is_known = true, .left_out = conventions_.left_out.contains(group)};
  const auto& axes = conventions_.torque_free_axis;
  if (axes.contains(group.type)) rule.torque_free_axis = axes.at(group.type);
  return rule;
}

bool Particles::add_quaternion(const RawFrame& frame, std::size_t i, const Rule& rule,
                               BodyFrame& bodies) {
  const Quaternion q = frame.at<4>(Property::quaternion, i);
  const double square = square_of(q);
  if (square < zero_square) return false;
  const Choice choice = options_.body_axis
                            ? Choice{static_cast<OddAxis>(*options_.body_axis), Evidence::option}
                            : choose_axis(frame, i, rule);
  if (choice.axis == OddAxis::sphere) return false;
  const int axis = static_cast<int>(choice.axis);
  const unsigned bit = 1U << static_cast<int>(choice.evidence);
  if ((evidence_[axis] & bit) == 0) explain(choice, frame.contents);
  evidence_[axis] |= bit;
  bodies.u.push_back(turned_axis(q, axis));
  bodies.census.stretched += static_cast<int>(std::abs(square - 1) > most_stretching);
  return true;
}

Particles::Choice Particles::choose_axis(const RawFrame& frame, std::size_t i,
                                         const Rule& rule) const {
  const ParticleType& type = frame.types[frame.type[i]];
  const Contents& contents = frame.contents;
  const auto size = frame.size_of(i);
  if (size) {
    OddAxis axis = odd_axis(*size);
    const bool planar = options_.dimensions.value_or(contents.dimensions) == 2;
    if (conventions_.in_plane || (planar && axis == OddAxis::triaxial)) {
      axis = longer_axis((*size)[0], (*size)[1]);
    }
    if (is_axis(axis) || (axis == OddAxis::sphere && !type.is_faceted)) {
      return {axis, Evidence::shape};
    }
  }
  if (rule.torque_free_axis)
    return {static_cast<OddAxis>(*rule.torque_free_axis), Evidence::torques};

  // Two zero moments belong to no real body: they only keep it from turning out of a plane.
  const Vec3 inertia = frame.at(Property::inertia, i);
  const OddAxis odd =
      conventions_.in_plane ? longer_axis(inertia[1], inertia[0]) : odd_axis(inertia);
  if (is_axis(odd) && std::ranges::count(inertia, 0) < 2) return {odd, Evidence::inertia};

  if ((size || type.is_faceted) && !contents.shapes_are_hints) {
    support::refuse("in {}, type {} has {}; choose one with --body-axis x, y or z", contents.shapes,
                    support::quote(type.name()),
                    type.is_faceted ? "no odd axis" : "three different axes");
  }
  if (!contents.has_usual_axis) {
    support::refuse(
        "neither shapes nor torques tell which axis of a body is its orientation; give --body-axis "
        "x, y or z");
  }
  if (conventions_.in_plane || contents.dimensions == 2) return {OddAxis::x, Evidence::none};
  return {OddAxis::z, contents.gay_berne ? Evidence::potential : Evidence::none};
}

void Particles::explain(const Choice& choice, const Contents& contents) {
  const char letter = "xyz"[static_cast<int>(choice.axis)];
  const std::string odd =
      conventions_.in_plane ? "the longer in the plane, by " : "the odd one of ";
  const std::array<std::string, 6> reasons{"as given",
                                           odd + contents.shapes,
                                           "the one about which there is no torque",
                                           odd + "the moments of inertia",
                                           "as for HOOMD-blue's Gay-Berne potential",
                                           "by custom"};
  notes_.note(fmt::format("body axis: {}, {}", letter, reasons[static_cast<int>(choice.evidence)]));
  if (choice.evidence == Evidence::none) {
    notes_.warn(fmt::format(
        "the body axis was taken to be {}, by custom, since no shape, inertia or torque tells it; "
        "give --body-axis x, y or z",
        letter));
  }
  if (contents.principal_axes && options_.symmetry == sampling::Symmetry::polar) {
    notes_.warn(
        "LAMMPS gives each rigid body's principal axes an arbitrary sign, so head and tail may be "
        "mixed up; dump the atoms, and give --from and --to");
  }
}

std::string Particles::orientation() const {
  if (!direction_.empty()) return direction_;
  std::vector<std::string> letters;
  for (int axis = 0; axis < 3; ++axis) {
    if (evidence_[axis] != 0) letters.emplace_back(1, "xyz"[axis]);
  }
  return "body axis " + support::join(letters, " or ");
}

void Particles::finish() {
  net_force_.report(notes_);
  if (!motion_.any_turns()) return;  // BodySampler warns of a trajectory that stands still
  std::set<std::string> pinned, released;
  for (const auto& [group, record] : motion_.groups()) {
    if (!record.turns() && record.frames > 1 && counted_.contains(group)) pinned.insert(group.type);
    if (record.turns() && conventions_.left_out.contains(group)) released.insert(group.type);
  }
  if (!pinned.empty()) {
    notes_.warn(fmt::format(
        "the particles of {} never turn, and were counted with those that do; choose the bodies "
        "with --types",
        name_types(pinned)));
  }
  if (!released.empty()) {
    notes_.warn(fmt::format(
        "the particles of {} were left out since they stand still in the first frames, but they "
        "turn later; to sample them, import them alone with --types",
        name_types(released)));
  }
}

}  // namespace torsamp::trajectory
