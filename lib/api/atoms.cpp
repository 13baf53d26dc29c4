#include "api/atoms.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "support/error.hpp"

namespace torsamp::api {

using trajectory::Property;

Atoms::Atoms(const trajectory::MoleculeAxis& axis, const std::vector<std::string>& names,
             const Array* table)
    : molecules_(axis, {}, notes_) {
  std::vector<double> numbers;
  read_numbers(require_shape(table, "atoms", names.size(), {2, 3}, "have 2 or 3 columns"), "atoms",
               numbers);
  std::map<std::string, int> types;
  for (std::size_t i = 0; i < names.size(); ++i) {
    const double* row = &numbers[i * table->columns];
    if (row[0] < 1 || row[0] != std::floor(row[0]) || row[1] < 0) {
      support::refuse("atoms: row {} needs a molecule's number from 1, and a mass from 0", i);
    }
    const auto [type, is_new] = types.emplace(names[i], types.size());
    if (is_new) frame_.types.push_back({.names = {names[i]}});
    frame_.type.push_back(type->second);
    frame_[Property::id].push_back(static_cast<double>(i + 1));
    frame_[Property::molecule].push_back(row[0]);
    frame_[Property::mass].push_back(row[1]);
    if (table->columns == 3) frame_[Property::charge].push_back(row[2]);
  }
  frame_.contents.is_selection = true;
}

void Atoms::make(const Array* positions, const Array* forces, const Array* cell,
                 trajectory::BodyFrame& bodies) {
  const auto read = [&](const Array* array, const char* name, Property property) {
    read_numbers(require_shape(array, name, frame_.size(), {3}, "have 3 columns"), name,
                 frame_[property]);
  };
  read(positions, "positions", Property::position);
  frame_[Property::force].clear();
  if (forces != nullptr) read(forces, "forces", Property::force);
  frame_.cell = {};
  if (cell != nullptr) {
    std::vector<sampling::Vec3> edges;
    read_vectors(require_shape(cell, "cell", 3, {3}, "be 3 by 3"), "cell", edges);
    frame_.cell = {.edges = {edges[0], edges[1], edges[2]}, .periodic = {true, true, true}};
  }
  molecules_.make(frame_, bodies);
  if (bodies.u.empty()) support::refuse("no molecule has an axis of any length");
  if (forces == nullptr) bodies.force.clear();
}

const trajectory::Notes& Atoms::notes() {
  molecules_.finish();
  return notes_;
}

}  // namespace torsamp::api
