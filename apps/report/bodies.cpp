#include "report/bodies.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <cmath>

namespace torsamp::cli {
namespace {

// w, i, j, k of a turn about y and then about z that takes x to the body's axis. Unlike the
// shortest such turn it has no singular direction.
std::array<double, 4> quaternion_of(const double* row, int dimensions) {
  const double yaw = (dimensions == 2 ? row[2] : std::atan2(row[4], row[3])) / 2;
  const double pitch = dimensions == 2 ? 0 : -std::atan2(row[5], std::hypot(row[3], row[4])) / 2;
  return {std::cos(yaw) * std::cos(pitch), 0 - std::sin(yaw) * std::sin(pitch),
          std::cos(yaw) * std::sin(pitch) + 0, std::sin(yaw) * std::cos(pitch)};
}

}  // namespace

std::string start_file(const study::Configuration& configuration) {
  std::string text = configuration.dimensions == 2 ? "x,y,phi\n" : "x,y,z,ux,uy,uz\n";
  for (std::size_t k = 0; k < configuration.size(); ++k) {
    const double* row = configuration.row(k);
    text += fmt::format("{}\n", fmt::join(row, row + configuration.columns(), ","));
  }
  return text;
}

std::string lammps_dump(const analysis::Snapshot& snapshot) {
  const study::Configuration bodies = snapshot.placed();
  const auto& [kind, length, width] = snapshot.body;
  const sampling::Box& box = snapshot.box;
  const bool planar = bodies.dimensions == 2;
  // Shapes are diameters, as LAMMPS writes them.
  std::string columns = "shapex shapey shapez", shape = fmt::format("{0} {1} {1}", length, width);
  if (kind == "rectangle") {  // a superquadric this square looks like a box
    columns += " SuperquadricRoundness.Phi SuperquadricRoundness.Theta";
    shape += " 0.1 0.1";
  }
  const auto bounds = [&](int axis) { return box.periodic[axis] ? "pp" : "ff"; };
  std::string text = fmt::format(
      "ITEM: TIMESTEP\n{}\nITEM: NUMBER OF ATOMS\n{}\nITEM: BOX BOUNDS pp {} {}\n0 {}\n0 {}\n{}\n"
      "ITEM: ATOMS id type x y z quatw quati quatj quatk {}\n",
      snapshot.step, bodies.size(), bounds(1), bounds(2), box[0], box[1],
      planar ? "-0.5 0.5" : fmt::format("0 {}", box[2]), columns);
  for (std::size_t k = 0; k < bodies.size(); ++k) {
    const double* row = bodies.row(k);
    text += fmt::format("{} 1 {} {} {} {} {}\n", k + 1, row[0], row[1], planar ? 0 : row[2],
                        fmt::join(quaternion_of(row, bodies.dimensions), " "), shape);
  }
  return text;
}

}  // namespace torsamp::cli
