#include "trajectory/tally.hpp"

#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "support/text.hpp"
#include "trajectory/units.hpp"

namespace torsamp::trajectory {

constexpr double same_gap = 1e-4;  // relative; times are written with few digits
// No potential can turn a uniaxial body about its own axis, while isotropic noise puts a third of
// the squared torque there. Rounding to three digits stays far below this share.
constexpr double most_axial_share = 0.01;

void Spacing::add(double value) {
  const double gap = value - std::exchange(last_, value);
  if (++values_ == 2) step_ = gap;
  if (values_ >= 2)
    even_ &= gap > 0 && gap < largest_value && std::abs(gap - step_) <= same_gap * gap;
}

void Tally::add(const BodyFrame& bodies) {
  if (frames_++ == 0) first_step_ = bodies.step;
  last_step_ = bodies.step;
  steps_.add(static_cast<double>(bodies.step));
  times_.add(bodies.time.value_or(NAN));
  orientations_ += std::ssize(bodies.u);
  census_.unoriented += bodies.census.unoriented;
  census_.constituents += bodies.census.constituents;
  census_.stretched += bodies.census.stretched;
  census_.types.insert(bodies.census.types.begin(), bodies.census.types.end());
  census_.names.insert(bodies.census.names.begin(), bodies.census.names.end());
  census_.are_molecules = bodies.census.are_molecules;
  uniaxial_ &= bodies.uniaxial;
  for (std::size_t i = 0; i < bodies.torque.size(); ++i) {
    const double axial = sampling::dot(bodies.torque[i], bodies.u[i]);
    axial_squared_ += axial * axial;
    torque_squared_ += sampling::dot(bodies.torque[i], bodies.torque[i]);
  }
}

void Tally::set_time(sampling::Description& description) const {
  if (times_.step() > 1 / largest_value) {
    // Differences of large times carry rounding, which would keep equal runs from being merged.
    description.interval = support::parse_number(fmt::format("{:.6g}", times_.step()), "time");
    description.time_unit = units_named(description.physics.at("units"), "units").time;
  } else if (steps_.step() > 0) {
    description.interval = steps_.step();
    description.time_unit = "steps";
  }
}

void Tally::report(const std::string& name, const sampling::Description& description,
                   const Options& options, Notes& notes) const {
  const auto per_frame = [&](std::int64_t count) {
    return fmt::format("{:.8g}", std::round(100.0 * count / frames_) / 100);
  };
  std::string spacing = fmt::format(", every {} {}", description.interval, description.time_unit);
  if (description.time_unit == "frames") spacing = ", unevenly spaced, so time is in frames";
  notes.note(fmt::format("{}: {} of {} {}, steps {} to {}{}", name,
                         frames_ == 1 ? "1 frame" : fmt::format("{} frames", frames_),
                         per_frame(orientations_),
                         census_.are_molecules ? "molecules" : "particles", first_step_, last_step_,
                         frames_ == 1 ? "" : spacing));
  if (census_.unoriented > 0) {
    notes.note(fmt::format("{}: left out {} {}", name, per_frame(census_.unoriented),
                           census_.are_molecules
                               ? "molecules a frame that have no such axis"
                               : "particles a frame that are spheres or have no orientation"));
  }
  if (census_.constituents > 0) {
    notes.note(
        fmt::format("{}: left out {} particles a frame that are parts of rigid bodies, whose "
                    "centres count",
                    name, per_frame(census_.constituents)));
  }
  if (census_.are_molecules) {
    if (!census_.names.empty())
      notes.note("the molecules have atoms of " + name_types(census_.types));
  } else if (census_.types.size() > 1 || !options.types.empty()) {
    notes.note(fmt::format("sampled {}{}", name_types(census_.types),
                           options.types.empty() ? " together; --types chooses among them" : ""));
  }
  std::set<std::string> unmatched;
  for (const auto& type : options.types) {
    if (!census_.names.contains(type)) unmatched.insert(type);
  }
  if (!unmatched.empty()) notes.warn("--types: no body is of " + name_types(unmatched));
  if (census_.stretched > 0) {
    notes.warn("some quaternions are far from unit length; are these the right columns?");
  }
  if (description.torques == sampling::Torques::none) return;
  if (torque_squared_ == 0) {
    notes.warn("every torque is zero, which is right only for free bodies in no field");
  }
  if (description.layout.grid.dimensions == 3 && uniaxial_ &&
      axial_squared_ > most_axial_share * torque_squared_) {
    notes.warn(fmt::format(
        "{} of the squared torque is about the bodies' own axes. Unless they are biaxial, the "
        "torques hold a Langevin thermostat's noise, or the body axis or the quaternion's order is "
        "wrong",
        rough_share(axial_squared_ / torque_squared_)));
  }
}

}  // namespace torsamp::trajectory
