#include "physics/samplers/sampler.hpp"

#include <algorithm>
#include <cmath>

#include "support/error.hpp"
#include "support/limits.hpp"

namespace torsamp::physics {

const std::vector<double>& saved(const State& state, const std::string& name, std::size_t size) {
  const auto found = state.find(name);
  if (found == state.end() || found->second.size() != size ||
      !std::ranges::all_of(found->second, [](double x) { return std::isfinite(x); })) {
    support::fail("the saved state does not fit the study: '{}' should hold {} finite numbers",
                  name, size);
  }
  return found->second;
}

Bodies saved_bodies(const study::Study& study, const State& state, const std::string& name) {
  const int dimensions = study.system.dimensions;
  sampling::Vec3 edges = study.system.box;
  if (study.system.pressure > 0) std::ranges::copy(saved(state, "box", dimensions), edges.begin());
  return {study, saved(state, name, study.system.particles * coordinates_in(dimensions)), edges};
}

std::int64_t Origin::step() const {
  const double step = state != nullptr ? saved(*state, "step", 1)[0] : 0;
  if (step < 0 || step > support::max_steps) support::fail("the saved state is at step {}", step);
  return static_cast<std::int64_t>(step);
}

Sampler::Sampler(Origin& origin) : bodies_(std::move(origin.bodies)), step_(origin.step()) {
  if (origin.study.system.pressure > 0) barostat_.emplace(origin);
}

State Sampler::save() const {
  State state{{"step", {static_cast<double>(step_)}}, {"bodies", bodies_.rows()}};
  if (bodies_.has_box())
    state["box"].assign(&bodies_.box.edges[0], &bodies_.box.edges[0] + bodies_.dimensions);
  if (barostat_) barostat_->save(state);
  return state;
}

}  // namespace torsamp::physics
