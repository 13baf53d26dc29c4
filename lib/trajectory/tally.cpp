#include "trajectory/tally.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/text.hpp"

namespace torsamp::trajectory {

void Spacing::add(double value) {
  const double gap = value - std::exchange(last_, value);
  if (++values_ == 2) step_ = gap;
  if (values_ >= 2) even_ &= gap > 0 && gap < largest_value && std::abs(gap - step_) <= 1e-4 * gap;
}

void Tally::add(const Snapshot& snapshot) {
  const Particles& particles = snapshot.particles;
  if (frames_++ == 0) first_step_ = snapshot.step;
  last_step_ = snapshot.step;
  steps_.add(static_cast<double>(snapshot.step));
  times_.add(snapshot.time.value_or(NAN));
  orientations_ += std::ssize(particles.u);
  others_.unoriented += particles.unoriented;
  others_.constituents += particles.constituents;
  others_.stretched += particles.stretched;
  for (const auto& type : particles.types) others_.add_type(type);
  for (std::size_t i = 0; i < particles.u.size(); ++i) {
    const double axial = sampling::dot(particles.torque[i], particles.u[i]);
    axial_squared_ += axial * axial;
    torque_squared_ += sampling::dot(particles.torque[i], particles.torque[i]);
  }
}

void Tally::set_time(sampling::Description& description, const Units& units) const {
  if (times_.step() > 1 / largest_value) {
    // Differences of large times carry rounding, which would keep equal runs from being merged.
    description.interval = support::parse_number(fmt::format("{:.6g}", times_.step()), "time");
    description.time_unit = units.time;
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
  notes.note(fmt::format("{}: {} of {} particles, steps {} to {}{}", name,
                         frames_ == 1 ? "1 frame" : fmt::format("{} frames", frames_),
                         per_frame(orientations_), first_step_, last_step_,
                         frames_ == 1 ? "" : spacing));
  if (others_.unoriented > 0) {
    notes.note(
        fmt::format("{}: left out {} particles a frame that are spheres or have no "
                    "orientation",
                    name, per_frame(others_.unoriented)));
  }
  if (others_.constituents > 0) {
    notes.note(
        fmt::format("{}: left out {} particles a frame that are parts of rigid bodies, whose "
                    "centres count",
                    name, per_frame(others_.constituents)));
  }
  if (others_.types.size() > 1 || !options.types.empty()) {
    std::vector<std::string> types;
    for (const auto& type : others_.types) types.push_back(support::quote(type));
    std::ranges::sort(types);
    notes.note(fmt::format("types: {}{}", support::join(types, ", "),
                           options.types.empty() ? " together; --types chooses among them" : ""));
  }
  if (others_.stretched > 0) {
    notes.warn(
        fmt::format("{}: {} quaternions are far from unit length; are these the right "
                    "columns?",
                    name, others_.stretched));
  }
  if (description.torques == sampling::Torques::none) return;
  if (torque_squared_ == 0) {
    notes.warn(name + ": every torque is zero, which is right only for free bodies in no field");
  }
  // No potential can turn a uniaxial body about its own axis. Isotropic noise gives a third.
  if (description.layout.grid.dimensions == 3 && axial_squared_ > 0.01 * torque_squared_) {
    notes.warn(fmt::format(
        "{}: {:.0f} % of the squared torque is about the bodies' own axes. Unless they are "
        "biaxial, the torques hold a Langevin thermostat's noise, or the body axis or the "
        "quaternion's order is wrong",
        name, 100 * axial_squared_ / torque_squared_));
  }
}

}  // namespace torsamp::trajectory
