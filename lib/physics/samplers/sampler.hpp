// The ways to move a replica on, and what they share.
#pragma once

#include <optional>

#include "physics/samplers/barostat.hpp"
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

/// The part of a simulation that does not depend on how it moves.
class Sampler : public Simulation {
 public:
  explicit Sampler(Origin& origin);

  State save() const override;
  study::Configuration configuration() const final { return bodies_.configuration(); }

 protected:
  Bodies bodies_;
  std::int64_t step_;
  std::optional<Barostat> barostat_;  // at constant pressure, where the sampler must call it
};

/// The sampler that the study's method names, for a model that offers forces or nothing.
std::unique_ptr<Simulation> make_sampler_by_method(Origin origin);

std::unique_ptr<Simulation> make_monte_carlo(Origin origin);

/// The array of that name. Fails unless it holds `size` finite numbers.
const std::vector<double>& saved(const State& state, const std::string& name, std::size_t size);

/// The bodies whose rows have that name, in the state's box.
Bodies saved_bodies(const study::Study& study, const State& state, const std::string& name);

}  // namespace torsamp::physics
