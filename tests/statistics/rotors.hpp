// Independent rotors under Metropolis moves: exactly Boltzmann, and as correlated as a test wants.
#pragma once

#include <cmath>
#include <numbers>
#include <random>

#include "sampling/accumulator.hpp"
#include "sampling/dataset.hpp"
#include "statistics/estimators/boltzmann.hpp"

struct Rotors {
  using Vec3 = torsamp::sampling::Vec3;
  using Field = torsamp::sampling::Field;
  using Block = torsamp::sampling::Block;

  int dimensions = 2;
  torsamp::sampling::Symmetry symmetry = torsamp::sampling::Symmetry::head_tail;
  int bins = 60, degree = 0, particles = 8;
  std::vector<std::int64_t> samples{1000, 1000, 1000, 1000};  // of each replica
  std::int64_t shortest = 1;
  double temperature = 0.7;
  double strength = 0.6;    // of the default field, -strength cos 2φ or -strength cos 2θ
  Field field;              // if not the default
  Field mean_field;         // a further potential, whose torque is reported as internal
  double kicks = 0;         // size of a random internal torque
  double step = 0;          // of a move; 0 draws every sample afresh
  double torque_scale = 1;  // not 1: the torques are wrong
  bool equilibrated = true;
  int director_fold = 0;

  torsamp::sampling::Description description() const {
    torsamp::sampling::Description made;
    made.layout = {{dimensions, symmetry, bins}, degree, director_fold};
    made.temperature = temperature;
    made.interval = 0.1;
    made.shortest = shortest;
    made.ideal = mean_field.terms.empty() && kicks == 0;
    made.field = field;
    if (field.terms.empty()) {
      made.field.terms = {{dimensions == 2 ? 2 : 0, dimensions == 2 ? 0 : 2, -strength}};
    }
    return made;
  }

  /// Free rotors in the sum of both fields, which have the same distribution.
  torsamp::sampling::Description truth() const {
    auto made = description();
    made.field.terms.insert(made.field.terms.end(), mean_field.terms.begin(),
                            mean_field.terms.end());
    return made;
  }

  std::vector<std::vector<Block>> blocks(std::uint64_t seed) const {
    Walk walk(*this, seed);
    const auto meaning = description();
    torsamp::sampling::Accumulator accumulator(meaning.layout);
    torsamp::sampling::Frame frame;
    frame.resize(particles);
    std::vector<std::vector<Block>> replicas;
    for (const auto length : samples) {
      std::vector<Vec3> u(particles, dimensions == 2 ? Vec3{0, 1, 0} : Vec3{1, 0, 0});
      for (int i = 0; i < particles && equilibrated; ++i) u[i] = walk.fresh();
      replicas.emplace_back();
      for (std::int64_t sample = 0; sample < length; ++sample) {
        for (int i = 0; i < particles; ++i) {
          u[i] = step > 0 ? walk.moved(u[i]) : walk.fresh();
          const Vec3 inner = mean_field.torque(u[i]), outer = meaning.field.torque(u[i]);
          frame.phi[i] = dimensions == 2 ? std::atan2(u[i][1], u[i][0]) : 0;
          for (int axis = 0; axis < 3; ++axis) {
            frame.u[axis][i] = u[i][axis];
            frame.internal[axis][i] =
                torque_scale * inner[axis] + (kicks > 0 ? kicks * walk.any() : 0);
            frame.external[axis][i] = torque_scale * outer[axis];
          }
        }
        accumulator.add(frame, replicas.back(), shortest);
      }
    }
    return replicas;
  }

  torsamp::sampling::MemoryDataset run(std::uint64_t seed) const {
    return {description(), blocks(seed)};
  }

 private:
  // Draws its own uniform numbers, since the standard distributions differ between libraries.
  struct Walk {
    Walk(const Rotors& rotors, std::uint64_t seed)
        : dimensions(rotors.dimensions), step(rotors.step), factor(rotors.truth()), engine(seed) {}

    double any() { return static_cast<double>(engine() >> 11) * 0x1p-52 - 1; }

    Vec3 in_ball() {
      for (;;) {
        const Vec3 v{any(), any(), dimensions == 3 ? any() : 0};
        if (torsamp::sampling::dot(v, v) < 1) return v;
      }
    }

    static Vec3 unit(const Vec3& v) {
      const double scale = 1 / std::sqrt(torsamp::sampling::dot(v, v));
      return {scale * v[0], scale * v[1], scale * v[2]};
    }

    Vec3 fresh() {
      for (;;) {
        const Vec3 u = unit(in_ball());
        if (1.05 * std::abs(any()) < factor.at(u)) return u;
      }
    }

    Vec3 moved(const Vec3& u) {
      const Vec3 v = in_ball();
      const Vec3 next = unit({u[0] + step * v[0], u[1] + step * v[1], u[2] + step * v[2]});
      return std::abs(any()) * factor.at(u) < factor.at(next) ? next : u;
    }

    int dimensions;
    double step;
    torsamp::statistics::Boltzmann factor;
    std::mt19937_64 engine;
  };
};
