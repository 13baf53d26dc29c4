// The ways to move a replica on, and what they share.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "physics/bodies.hpp"
#include "physics/simulation.hpp"

namespace torsamp::physics {

/// What a sampler is made from: the bodies, and a saved state unless it starts at step 0.
struct Origin {
  const study::Study& study;
  const sampling::Field& field;
  std::int64_t replica;
  Bodies bodies;
  const State* state = nullptr;

  std::int64_t step() const;
};

/// Langevin, Brownian or molecular dynamics.
std::unique_ptr<Simulation> make_dynamics(Origin origin);

std::unique_ptr<Simulation> make_monte_carlo(Origin origin);

/// Random bodies that do not overlap, or nothing if `keep_going` says no. Throws BlowUp.
std::optional<Bodies> random_start(const study::Study& study, std::int64_t replica,
                                   const std::function<bool()>& keep_going);

/// The array of that name. Fails unless it holds `size` finite numbers.
const std::vector<double>& saved(const State& state, const std::string& name, std::size_t size);

/// How many of a body's coordinates move: those of the orientation alone, for free rotors.
inline int moving_coordinates(const Bodies& bodies) {
  return bodies.coordinates() - (bodies.ideal ? bodies.dimensions : 0);
}

}  // namespace torsamp::physics
