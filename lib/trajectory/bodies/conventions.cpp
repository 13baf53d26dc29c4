#include "trajectory/bodies/conventions.hpp"

#include <fmt/core.h>

#include <cmath>

#include "support/text.hpp"
#include "trajectory/bodies/quaternion.hpp"
#include "trajectory/bodies/shape.hpp"

namespace torsamp::trajectory {
namespace {

// No potential can turn a uniaxial body about its own axis. So the share of the squared torque that
// lies along a supposed axis tests the axis, and with it the order of the quaternion. A wrong axis
// has a share near 1/3, and a right one what rounding leaves: 1e-6 with three digits.
constexpr double fitting_share = 1e-3;
constexpr double rounding_share = 1e-6;
constexpr double rival_factor =
    100;                           // in a well-ordered phase a wrong order also has a small share
constexpr int fewest_torques = 6;  // with fewer, a wrong axis could fit by chance

template <std::size_t Hypotheses>
class TorqueTest {
 public:
  void add(const std::array<double, Hypotheses>& axial_squared, const Vec3& torque) {
    for (std::size_t k = 0; k < Hypotheses; ++k) axial_[k] += axial_squared[k];
    total_ += sampling::dot(torque, torque);
    torques_ += static_cast<int>(torque != Vec3{});
  }

  // The one hypothesis that fits, if all others clearly do not.
  std::optional<int> winner() const {
    const auto best = std::ranges::min_element(axial_);
    const double bar = std::max(rival_factor * *best, rounding_share * total_);
    const auto close = std::ranges::count_if(axial_, [&](double axial) { return axial <= bar; });
    if (torques_ < fewest_torques || *best >= fitting_share * total_ || close != 1) return {};
    return best - axial_.begin();
  }

 private:
  std::array<double, Hypotheses> axial_{};
  double total_ = 0;
  std::int64_t torques_ = 0;
};

// The square of the torque about each of the body's axes.
Vec3 axial_squares(const Quaternion& q, const Vec3& torque) {
  Vec3 squares{};
  for (int k = 0; k < 3; ++k) squares[k] = std::pow(sampling::dot(turned_axis(q, k), torque), 2);
  return squares;
}

bool is_about_z(const Quaternion& q) {
  return q[1] * q[1] + q[2] * q[2] <= out_of_plane * out_of_plane * square_of(q);
}

class Inspection {
 public:
  Inspection(std::vector<RawFrame>& frames, const Options& options, Notes& notes)
      : frames_(frames), contents_(frames[0].contents), options_(options), notes_(notes) {
    for (const RawFrame& frame : frames) {
      candidates_.emplace_back(frame, options.types);
      for (std::size_t i = 0; i < frame.size(); ++i) {
        found_.flat &= frame.at(Property::position, i)[2] == frame.at(Property::position, 0)[2];
      }
    }
  }

  Conventions run() {
    if (!frames_[0].has(Property::quaternion)) return found_;
    const int dimensions = options_.dimensions.value_or(contents_.dimensions);
    const bool may_be_planar = dimensions == 2 || (dimensions == 0 && found_.flat);
    if (contents_.order_is_custom) settle_order(may_be_planar);
    bool about_z = true, turned = false;
    std::map<std::string, TorqueTest<3>> tests;
    for_each_body([&](const RawFrame& frame, std::size_t i, const Quaternion& q) {
      about_z &= is_about_z(q);
      turned |= q[3] != 0;
      const Vec3 torque = frame.at(Property::torque, i);
      tests[frame.types[frame.type[i]].name()].add(axial_squares(q, torque), torque);
      found_.uniaxial &= may_be_uniaxial(frame, i);
    });
    found_.in_plane =
        may_be_planar && about_z && (turned || dimensions == 2) && options_.axis == Vec3{0, 0, 1};
    for (const auto& [type, test] : tests) {
      const auto axis = test.winner();
      if (axis && contents_.torque_components == 3) found_.torque_free_axis[type] = *axis;
    }
    find_solvents();
    return found_;
  }

 private:
  void for_each_body(const auto& visit) const {
    for (std::size_t k = 0; k < frames_.size(); ++k) {
      for (const auto i : candidates_[k].rows) {
        const Quaternion q = frames_[k].at<4>(Property::quaternion, i);
        if (square_of(q) >= zero_square) visit(frames_[k], i, q);
      }
    }
  }

  static bool may_be_uniaxial(const RawFrame& frame, std::size_t i) {
    const auto size = frame.size_of(i);
    const Vec3 inertia = frame.at(Property::inertia, i);
    const bool is_rigid = frame.contents.principal_axes ||
                          (frame.has(Property::rigid_body) && frame[Property::rigid_body][i] >= 0);
    return !frame.types[frame.type[i]].is_faceted &&
           !(size && odd_axis(*size) == OddAxis::triaxial) &&
           !(is_rigid && std::ranges::min(inertia) > 0);
  }

  // Numbered columns have w either first or last. The torques can tell which, and in a plane so can
  // the two columns of zeros.
  void settle_order(bool may_be_planar) {
    const int shift = contents_.quaternion[0].ends_with("[1]") ? 3 : 1;
    const auto reordered = [&](auto four) {
      std::rotate(four.begin(), four.begin() + shift, four.end());
      return four;
    };
    TorqueTest<2> test;
    std::array<bool, 2> about_z{may_be_planar, may_be_planar};
    for_each_body([&](const RawFrame& frame, std::size_t i, const Quaternion& q) {
      const Vec3 torque = frame.at(Property::torque, i);
      test.add({std::ranges::min(axial_squares(q, torque)),
                std::ranges::min(axial_squares(reordered(q), torque))},
               torque);
      about_z = {about_z[0] && is_about_z(q), about_z[1] && is_about_z(reordered(q))};
    });
    const bool by_zeros = about_z[0] != about_z[1];
    const auto order = by_zeros ? std::optional<int>(about_z[1]) : test.winner();
    if (!order) {
      return notes_.warn(fmt::format(
          "the quaternion was taken to be w,i,j,k = {}, by custom, and no torques confirm that; "
          "confirm it with --quaternion, or give --quaternion {} if w comes {}",
          support::join(contents_.quaternion, ","),
          support::join(reordered(contents_.quaternion), ","), shift == 1 ? "first" : "last"));
    }
    notes_.note(fmt::format("the quaternion has w {}, since only then {}",
                            (*order == 1) == (shift == 1) ? "first" : "last",
                            by_zeros ? "do the bodies turn in the plane"
                                     : "is there no torque about a body's own axis"));
    if (*order == 0) return;
    found_.quaternion = reordered(contents_.quaternion);
    for (RawFrame& frame : frames_) {
      auto& values = frame[Property::quaternion];
      for (auto q = values.begin(); q != values.end(); q += 4) std::rotate(q, q + shift, q + 4);
    }
  }

  // Every particle of a file has a quaternion, also those that no integrator ever turns.
  void find_solvents() {
    Motion motion;
    for (std::size_t k = 0; k < frames_.size(); ++k) motion.add(frames_[k], candidates_[k]);
    std::set<ParticleGroup> shapeless;
    for_each_body([&](const RawFrame& frame, std::size_t i, const Quaternion&) {
      // With --body-axis, spheres count like any other body.
      const auto size = frame.size_of(i);
      if (!size || (options_.body_axis && odd_axis(*size) == OddAxis::sphere)) {
        shapeless.insert(group_numbered(frame, group_number(frame, i)));
      }
    });
    const auto has_inertia = [](const auto& group) { return !group.first.lacks_inertia; };
    const bool any_inertia = std::ranges::any_of(motion.groups(), has_inertia);
    const bool any_turns = motion.any_turns();
    std::set<std::string> without_inertia, never_turned;
    for (const auto& [group, record] : motion.groups()) {
      if (record.turns()) continue;
      if (group.lacks_inertia && any_inertia && (record.frames > 1 || !record.tilted)) {
        without_inertia.insert(group.type);
      } else if (any_turns && !record.tilted && shapeless.contains(group)) {
        never_turned.insert(group.type);
      } else {
        continue;
      }
      found_.left_out.insert(group);
    }
    if (!without_inertia.empty()) {
      notes_.note("left out the particles that have no inertia and do not turn, of " +
                  name_types(without_inertia));
    }
    if (!never_turned.empty()) {
      notes_.warn(fmt::format(
          "the particles of {} keep the quaternion 1,0,0,0 while others turn, and were left out; "
          "choose the bodies with --types",
          name_types(never_turned)));
    }
  }

  std::vector<RawFrame>& frames_;
  const Contents& contents_;
  const Options& options_;
  Notes& notes_;
  std::vector<Candidates> candidates_;
  Conventions found_;
};

}  // namespace

Conventions find_conventions(std::vector<RawFrame>& frames, const Options& options, Notes& notes) {
  return Inspection(frames, options, notes).run();
}

}  // namespace torsamp::trajectory
