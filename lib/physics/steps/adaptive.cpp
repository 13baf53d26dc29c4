// Brownian dynamics with steps of varying length, after Sammüller and Schmidt (arXiv:2108.03399).
// Their Heun-Euler pair needs two forces for a step, and this pair needs one. A step of length h
// with the noise W takes its force f half way along that noise,
//
//   x = y + W/2,   y' = x + h f(x)/γ + W/2,
//
// which for a constant h is Leimkuhler and Matthews' scheme, and samples are taken at x. The
// embedded step of lower order uses the last step's force instead. The error is the difference of
// the two, h |f - f_last| / γ, in units of the noise's own size √(2 kT h/γ), so that one tolerance
// serves translation and rotation in any units. On the sphere, bodies move along great circles.
//
// To draw a rejected step's noise anew would bias the path against large noise. So the step is
// halved, and a Brownian bridge shares the same W between the halves.
#include "physics/steps/adaptive.hpp"

#include <algorithm>
#include <cmath>
#include <deque>

#include "physics/models.hpp"
#include "physics/samplers/integrator.hpp"
#include "physics/steps/motion.hpp"
#include "support/error.hpp"

namespace torsamp::physics {
namespace {

/// A step is rejected if one body's error is this many tolerances. Normal errors almost never are,
/// so that only hard collisions disturb the even steps from which the scheme has its accuracy.
constexpr double rejected_error = 4;

/// A step that followed the bodies closely would depend on where they are, and that is a bias. So
/// it changes only once the errors of some 50 steps or more have asked for this much, in its log.
constexpr double least_change = 0.15, step_gain = 0.003;

/// A step that fails after so many halvings fails at any length.
constexpr int most_halvings = 60;

/// Colliding bodies take about this many steps in the time of the longest one.
constexpr double usual_parts = 10;

study::Study with_usual_step(study::Study study) {
  study.dynamics.time_step =
      std::min(study.dynamics.time_step, longest_adaptive_step(study) / usual_parts);
  return study;
}

class Adaptive final : public Integrator {
 public:
  Adaptive(Origin origin, const study::Study& usual)
      : Integrator(origin, usual),
        mobility_(origin.study.dynamics, forces_.shape()),
        temperature_(origin.study.system.temperature),
        tolerance_(origin.study.dynamics.tolerance),
        longest_(origin.study.dynamics.time_step),
        volume_period_(std::max<std::int64_t>(
            1, std::llround(steps_per_volume_move * usual.dynamics.time_step / longest_))),
        zero_(bodies_.coordinates(), bodies_.size()),
        force_(zero_),
        trial_force_(zero_),
        trial_(bodies_),
        noises_(1, Columns(bodies_.moving(), bodies_.size())) {
    if (origin.state != nullptr) {
      const std::vector<double>& steps = saved(*origin.state, "adaptive", 4);
      if (steps[0] < 1 || steps[2] < 0 || steps[3] < 0 || std::max(steps[0], steps[3]) > 0x1p53) {
        support::fail("the saved state has impossible numbers in 'adaptive'");
      }
      parts_ = std::llround(steps[0]), room_ = steps[1];
      last_ = steps[2], draws_ = std::llround(steps[3]);
    } else if (!origin.study.system.ideal) {
      parts_ = std::llround(longest_ / usual.dynamics.time_step);
    }
    if (!forces_.compute(bodies_))
      throw BlowUp(step_, forces_.fault() + "; the start is too tight");
    // With no last force, the first step's error is its whole drift.
    if (last_ > 0) add_forces(bodies_, forces_.internal, forces_.external, force_);
  }

  void advance(std::int64_t steps) override {
    for (const std::int64_t end = step_ + steps; step_ < end;) {
      const auto parts = static_cast<double>(parts_);
      for (std::int64_t k = 1; k <= parts_; ++k) {
        observed_ = k == parts_ && step_ + 1 == end;
        stream_.fill_normal(draws_++, noises_[0]);
        const bool accepted = cover(longest_ / parts, 0);
        // Many parts count as fewer, or the step would overshoot before it can change.
        room_ += step_gain * std::min(usual_parts / parts, 1.0) * room_to_grow(accepted);
      }
      ++step_;
      if (std::abs(room_) > least_change) change_step();
      if (barostat_ && step_ % volume_period_ == 0) {
        move_volume(rules_after(0), force_limit(last_));
        add_forces(bodies_, forces_.internal, forces_.external, force_);
      }
    }
  }

  const sampling::Frame& observe() override { return forces_.frame(bodies_, step_); }

  State save() const override {
    State state = Integrator::save();
    state["adaptive"] = {static_cast<double>(parts_), room_, last_, static_cast<double>(draws_)};
    return state;
  }

 private:
  /// Covers the time h, over which the noise is √h noises_[depth]. Says whether one step did it.
  bool cover(double h, std::size_t depth) {
    if (try_step(h, noises_[depth])) return true;
    if (depth == most_halvings) {
      throw BlowUp(step_, "no step is short enough for the forces; lower dynamics.tolerance");
    }
    if (noises_.size() == depth + 1) noises_.push_back(noises_.back());
    Columns &whole = noises_[depth], &half = noises_[depth + 1];
    // With a new normal number B, the halves' normal numbers are (R + B)/√2 and (R - B)/√2.
    stream_.fill_normal(draws_++, half);
    double *r = whole[0], *b = half[0];
    for (std::size_t k = 0, end = whole.count() * whole.stride(); k < end; ++k) {
      const double first = (r[k] + b[k]) * std::sqrt(0.5), second = (r[k] - b[k]) * std::sqrt(0.5);
      b[k] = first, r[k] = second;
    }
    cover(h / 2, depth + 1);
    std::swap(whole, half);
    cover(h / 2, depth + 1);
    return false;
  }

  /// From the last step's x through its end to the x of a step of length h. The velocities are the
  /// displacement W/2 that is still to come.
  Step rules_after(double h) const {
    const auto rule = [&](double mobility) {
      return Rule{.kick = last_ * mobility,
                  .drift = 1,
                  .noise = std::sqrt(temperature_ * mobility * h / 2)};
    };
    return {rule(mobility_.translation), rule(mobility_.rotation)};
  }

  /// A force that would move a body by half its softness could push it into another.
  double force_limit(double h) const {
    return std::min(forces_.shape().softness / (2 * h * mobility_.translation), largest_force);
  }

  bool try_step(double h, const Columns& noise) {
    trial_ = bodies_;
    trial_velocities_ = velocities_;
    bodies_.kind->move(rules_after(h), force_, zero_, noise, trial_, trial_velocities_);
    if (!forces_.compute(trial_, force_limit(h), observed_)) return false;
    add_forces(trial_, forces_.internal, forces_.external, trial_force_);
    squared_differences(trial_, mobility_, trial_force_, force_, errors_);
    const double scale = h / (2 * temperature_ * tolerance_ * tolerance_);
    for (double& error : errors_) {
      error *= scale;
      if (!(error < rejected_error * rejected_error)) return false;
    }
    std::swap(bodies_, trial_);
    std::swap(velocities_, trial_velocities_);
    std::swap(force_, trial_force_);
    last_ = h;
    return true;
  }

  /// This averages to 0 where the errors e have ⟨e⁴⟩ / ⟨e²⟩ = tolerance². That mean counts the
  /// bodies that collide, however few they are. A rejection counts as the largest error would,
  /// which keeps rejections under one in 16.
  double room_to_grow(bool accepted) const {
    if (!accepted) return 1 - rejected_error * rejected_error;
    double second = 0, fourth = 0;
    for (const double square : errors_) second += square, fourth += square * square;
    return (second - fourth) / std::max(second, 1.0);
  }

  void change_step() {
    const double parts = static_cast<double>(parts_) * std::exp(-room_);
    parts_ = std::llround(room_ < 0 ? std::ceil(parts) : std::max(std::floor(parts), 1.0));
    room_ = 0;
  }

  Mobility mobility_;
  double temperature_, tolerance_, longest_;
  std::int64_t volume_period_;  // in longest steps
  std::int64_t parts_ = 1;      // into which the longest step is cut, before any halving
  double room_ = 0;             // by which the errors have asked to raise the log of the step
  double last_ = 0;             // the length of the last step
  bool observed_ = false;       // whether a sample may follow this step
  std::int64_t draws_ = 0;      // of noise, which count the random stream
  Columns zero_, force_, trial_force_, trial_velocities_;
  Bodies trial_;
  std::deque<Columns> noises_;  // standard normal numbers, for each depth of halving
  std::vector<double> errors_;  // of each body in the last trial: (e / tolerance)²
};

}  // namespace

double longest_adaptive_step(const study::Study& study) {
  // The forces at a step's ends say nothing of a body that was jumped over. So the tip of a body
  // may diffuse by only this share of the softness, and its axis turn by only this angle.
  constexpr double farthest = 0.15, widest = 0.1;
  const Shape shape = shape_of(study);
  const Mobility mobility(study.dynamics, shape);
  double spread = mobility.rotation / (widest * widest);
  if (!study.system.ideal || study.feels_height()) {
    const double softness =
        study.walls.exist() ? std::min(shape.softness, study.walls.sigma) : shape.softness;
    const double of_tip = mobility.translation + mobility.rotation * std::pow(shape.length / 2, 2);
    spread = std::max(spread, of_tip / std::pow(farthest * softness, 2));
  }
  return 1 / (2 * study.system.temperature * spread);
}

std::unique_ptr<Simulation> make_adaptive(Origin origin) {
  const study::Study usual = with_usual_step(origin.study);
  return std::make_unique<Adaptive>(std::move(origin), usual);
}

}  // namespace torsamp::physics
