#pragma once

#include <cmath>

namespace torsamp::study {

enum class Method { langevin, brownian, md, monte_carlo };
enum class Scheme { euler, leimkuhler_matthews, adaptive };
enum class MoveSet { local, reinsertion };
enum class Precision { mixed, full };

struct Dynamics {
  Method method = Method::langevin;
  Scheme scheme = Scheme::euler;   // of Brownian dynamics
  MoveSet moves = MoveSet::local;  // of Monte Carlo
  Precision precision = Precision::mixed;
  double time_step = 1e-3;    // tau; 1 sweep for Monte Carlo
  bool chooses_step = false;  // then the whole interval is one step until the study is settled
  double tolerance = 1;       // of adaptive steps
  int substeps = 1;           // of molecular dynamics, in which only collisions are computed
  double friction = 1;
  double rotational_friction = 1;
  double thermostat_time = 1;   // tau; of molecular dynamics
  double inertia = 0;           // the moment of inertia; 0 for that of the solid body
  double soft_core = HUGE_VAL;  // kT; a pair's repulsion is softened above this energy
};

}  // namespace torsamp::study
