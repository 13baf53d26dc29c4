#include "analysis/snapshot.hpp"

#include <algorithm>
#include <cmath>

#include "support/error.hpp"
#include "support/text.hpp"

namespace torsamp::analysis {
namespace {

store::ReplicaHeader chosen_replica(const store::Collection& sources,
                                    std::optional<std::int64_t> wanted) {
  const auto& all = sources.headers();
  const bool one_seed = all.empty() || all.front().id.seed == all.back().id.seed;
  const store::ReplicaHeader* chosen = nullptr;
  std::vector<std::int64_t> numbers;
  for (const auto& header : all) {
    if (!header.failure.empty() || (one_seed ? header.steps : header.samples) == 0) continue;
    numbers.push_back(one_seed ? header.id.index : std::ssize(numbers));
    if (wanted ? numbers.back() == *wanted : chosen == nullptr || header.steps > chosen->steps) {
      chosen = &header;
    }
  }
  if (numbers.empty()) {
    const bool all_failed = !all.empty() && std::ranges::none_of(all, &std::string::empty,
                                                                 &store::ReplicaHeader::failure);
    support::fail("{}; see `torsamp status`",
                  all_failed ? "every replica has blown up" : "no replica has a configuration yet");
  }
  if (chosen == nullptr) {
    support::refuse("--replica: {} has no configuration; these have: {}", *wanted,
                    support::format_ranges(numbers));
  }
  return *chosen;
}

// Known by the names of the model and its parameters, so that a new one needs no change here.
Snapshot::Body body_of(const sampling::Description& description) {
  if (description.ideal) return {"ellipsoid", 0.9, 0.3};
  const std::string& model = description.physics.at("system.model");
  const auto parameter = [&](const char* name) -> std::optional<double> {
    const auto found = description.physics.find(model + "." + name);
    if (found == description.physics.end()) return std::nullopt;
    return support::parse_number(found->second, found->first);
  };
  if (model.ends_with("spherocylinders")) {
    const double diameter = parameter("diameter").value_or(1);
    return {"spherocylinder", parameter("length").value_or(0) + diameter, diameter};
  }
  const double width = parameter("width").value_or(parameter("sigma").value_or(1));
  return {model.ends_with("rectangles") ? "rectangle" : "ellipsoid",
          parameter("length").value_or(width * parameter("elongation").value_or(1)), width};
}

}  // namespace

study::Configuration Snapshot::placed() const {
  study::Configuration bodies = configuration;
  const auto side = static_cast<std::size_t>(box[0]);
  for (std::size_t particle = 0; is_on_grid && particle < bodies.size(); ++particle) {
    std::size_t cell = particle;
    for (int k = 0; k < bodies.dimensions; ++k, cell /= side) {
      bodies.values[particle * bodies.columns() + k] = static_cast<double>(cell % side) + 0.5;
    }
  }
  return bodies;
}

Snapshot snapshot(const store::Collection& sources, std::optional<std::int64_t> replica) {
  const auto& description = sources.description();
  if (!description.physics.contains("system.model")) {
    support::refuse("an import keeps no positions; open the trajectory itself");
  }
  const auto header = chosen_replica(sources, replica);
  auto state = sources.state(header.id);
  const int dimensions = description.layout.grid.dimensions;
  Snapshot found{.configuration = {dimensions, std::move(state[store::configuration_array])},
                 .body = body_of(description),
                 .box = description.box,
                 .step = header.steps};
  if (found.configuration.size() == 0) support::fail("the replica's configuration was not stored");
  if (header.samples == 0) found.notes.emplace_back("this replica is still equilibrating");

  // At constant pressure the box is part of the state.
  if (std::ssize(state["box"]) >= dimensions) {
    std::copy_n(state["box"].begin(), dimensions, found.box.edges.begin());
  }
  found.is_on_grid = description.ideal && description.box[0] == 0;
  if (found.is_on_grid) {
    const auto count = static_cast<double>(found.configuration.size());
    std::fill_n(found.box.edges.begin(), dimensions,
                std::ceil(std::pow(count, 1.0 / dimensions) - 1e-9));
  }
  return found;
}

}  // namespace torsamp::analysis
