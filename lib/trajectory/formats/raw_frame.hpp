// One frame of another program's trajectory as its file has it, whatever the format.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "sampling/vec3.hpp"

namespace torsamp::trajectory {

using sampling::Vec3;

/// Readers refuse anything larger, so that no sum or square can overflow.
inline constexpr double largest_value = 1e100;

/// What a file may hold for each particle. Vectors are in the laboratory's frame.
enum class Property {
  id,        // its own number
  molecule,  // the number of its molecule, or 0
  mass,
  charge,
  rigid_body,  // the number of the rigid body that it belongs to, or a negative one
  position,    // x, y, z
  image,       // how many times the position was wrapped along each edge
  force,       // x, y, z
  torque,      // x, y, z
  direction,   // x, y, z, of any length
  size,        // of an ellipsoid, along the body's x, y and z
  inertia,     // the moments about the body's x, y and z
  quaternion,  // w, i, j, k; it turns the body's frame into the laboratory's
};

/// A box whose edges need not be at right angles. It has no edges if the file has no box.
struct Cell {
  std::array<Vec3, 3> edges{};
  Vec3 origin{};
  std::array<bool, 3> periodic{};
};

struct ParticleType {
  std::vector<std::string> names;  // all that it goes by, such as a number and an element
  std::optional<Vec3> size;        // along the body's x, y and z, if the type has a shape
  bool is_faceted = false;         // a shape that is no ellipsoid

  std::string name() const { return names.empty() ? "" : names[0]; }

  /// An empty choice takes every type.
  bool is_among(const std::vector<std::string>& choice) const {
    return choice.empty() || std::ranges::find_first_of(names, choice) != names.end();
  }
};

/// "'A', 'B'" for a message, and no more than a dozen.
std::string quote_some(const std::set<std::string>& names);

inline std::string name_types(const std::set<std::string>& types) {
  return (types.size() == 1 ? "type " : "types ") + quote_some(types);
}

/// Where a reader found its numbers, and what else the file or its format says.
struct Contents {
  std::string orientations;             // for people: the columns or the chunk, and their order
  std::string direction;                // the columns of a direction; empty for quaternions
  bool dipoles = false;                 // whether that direction is a dipole's
  std::vector<std::string> quaternion;  // the columns w, i, j, k, if there are columns
  bool order_is_custom = false;         // they are numbered, and w could be first or last
  std::string cure_for_stillness;       // for people: why orientations might never change

  std::string shapes;             // for people: where the sizes are
  bool shapes_are_hints = false;  // a shape without an odd axis is no reason to stop and ask
  bool has_usual_axis = false;    // the format's users mostly mean z, and x in a plane
  bool gay_berne = false;       // the file names HOOMD-blue's Gay-Berne potential, whose axis is z
  bool principal_axes = false;  // the particles are rigid bodies, turned to their principal axes

  std::string torques;        // for people: the columns or chunks; if there are none, the cure
  int torque_components = 0;  // 0, 1 (z alone) or 3
  std::string forces;         // for people: the columns or chunks; empty if none are read
  bool forces_are_guessed = false;  // they are the only columns that could be forces
  bool is_selection = false;        // the atoms are known to be only some of the system's
  bool unwrapped = false;           // positions are said to run on across periodic faces
  bool lacks_z = false;             // positions have x and y alone
  int dimensions = 0;               // 0 if the file does not say
  std::string units;                // empty if the file does not say

  bool operator==(const Contents&) const = default;
};

struct RawFrame {
  std::int64_t step = 0;
  std::optional<double> time;
  Contents contents;
  Cell cell;                        // only if the options need positions
  std::vector<ParticleType> types;  // one may be listed twice
  std::vector<int> type;            // of each particle, as a position in `types`
  std::array<std::vector<double>, static_cast<int>(Property::quaternion) + 1> values;

  std::size_t size() const { return type.size(); }

  /// Particle by particle; empty if the frame lacks the property.
  std::vector<double>& operator[](Property p) { return values[static_cast<int>(p)]; }
  const std::vector<double>& operator[](Property p) const { return values[static_cast<int>(p)]; }
  bool has(Property p) const { return !(*this)[p].empty(); }

  /// The values of particle i, or zeros if the frame lacks the property.
  template <std::size_t N = 3>
  std::array<double, N> at(Property p, std::size_t i) const {
    std::array<double, N> found{};
    for (std::size_t k = 0; k < N && has(p); ++k) found[k] = (*this)[p][N * i + k];
    return found;
  }

  /// The particle's own size, or else its type's.
  std::optional<Vec3> size_of(std::size_t i) const {
    return has(Property::size) ? at(Property::size, i) : types[type[i]].size;
  }

  /// Removes the particles, and keeps the memory.
  void clear() {
    types.clear();
    type.clear();
    for (auto& list : values) list.clear();
  }
};

}  // namespace torsamp::trajectory
