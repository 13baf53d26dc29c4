// A kind of body knows how such bodies are oriented, turned and twisted. Each is a file here.
#pragma once

#include "physics/bodies/bodies.hpp"
#include "sampling/frame.hpp"

namespace torsamp::physics {

/// The coefficients of a step for one kind of motion, with force f and standard normal noise R.
/// With velocities it is
///
///   v += kick f,   x += drift v,   v = keep v + noise R,   x += drift v,
///
/// and without them x += kick f + noise R. On the sphere, x moves along great circles.
struct Rule {
  double kick = 0, drift = 0, keep = 0, noise = 0;
};

struct Step {
  Rule translation, rotation;
};

/// The sizes and shares of Monte Carlo moves.
struct MoveMix {
  enum Move {
    shift,    // a Gaussian step of the centre
    turn,     // a Gaussian step of the orientation
    leap,     // a large rotation and a shift at once
    quarter,  // a quarter turn; or a half turn, if heads and tails differ
    kinds
  };

  double stride = 0, angle = 0.2;                 // standard deviations of a shift and a turn
  double large = 0.1;                             // the share of leaps and quarter turns
  std::array<double, kinds> tried{}, accepted{};  // since the last adjustment
};

/// One proposed Monte Carlo move for each body.
struct Moves : Columns {
  enum Column {
    distance,   // how far the body would go
    allowance,  // how much its pair energy may rise
    accepted,   // 1 or 0
    energy,     // of all its pairs before the move
    columns
  };
  explicit Moves(const Bodies& bodies) : Columns(columns, bodies.size()), trial(bodies) {}

  Bodies trial;
  double farthest = 0;  // the largest distance
};

class Kind {
 public:
  virtual ~Kind() = default;

  /// Points body i along θ and φ; a plane takes φ alone. Call update_axes() after the last.
  virtual void point(Bodies& bodies, std::size_t i, double theta, double phi) const = 0;

  /// Makes the columns of u agree with the coordinates.
  virtual void update_axes(Bodies& /*bodies*/) const {}

  /// One time step, under the sum of two forces that have a column for each coordinate. `noise` has
  /// a column for each coordinate that moves; `velocities` has too, or none at all.
  virtual void move(const Step& step, const Columns& internal, const Columns& external,
                    const Columns& noise, Bodies& bodies, Columns& velocities) const = 0;

  /// Proposes moves that are as likely as their reverses. The first column of `uniform` chooses the
  /// kind of move and is replaced by it, and the second varies the move.
  virtual void propose(const MoveMix& mix, bool polar, const Bodies& bodies, const Columns& normal,
                       Columns& uniform, Moves& moves) const = 0;

  /// Spreads the bodies evenly over the box and over all orientations. `uniform` has a column for
  /// each axis of the box, and then one for each angle.
  virtual void scatter(const Columns& uniform, Bodies& bodies) const = 0;

  /// Writes the orientations, and the torques that go with two such forces.
  virtual void observe(const Bodies& bodies, const Columns& internal, const Columns& external,
                       sampling::Frame& frame) const = 0;
};

const Kind* planar();    // turns in a plane, by φ
const Kind* uniaxial();  // has one axis in space, u

}  // namespace torsamp::physics
