#include "report/bodies.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "support/text.hpp"

namespace torsamp::cli {
namespace {

using Triple = std::array<double, 3>;

struct Body {
  double length, width;
  bool rectangular;
};

// Known by the names of its parameters, so that a new model is drawn without a change here.
Body body_of(const sampling::Description& description) {
  const auto& keys = description.physics;
  const auto parameter = [&](const char* name) -> std::optional<double> {
    const auto found = keys.find(keys.at("system.model") + "." + name);
    if (found == keys.end()) return std::nullopt;
    return support::parse_number(found->second, found->first);
  };
  if (description.ideal) return {0.9, 0.3, false};
  const double width = parameter("width").value_or(parameter("sigma").value_or(1));
  return {parameter("length").value_or(width * parameter("elongation").value_or(1)), width,
          keys.at("system.model") == "rectangles"};
}

// Unit cells, enough for every particle.
Triple grid_for(const study::Configuration& configuration) {
  const auto count = static_cast<double>(configuration.size());
  const double side = std::ceil(std::pow(count, 1.0 / configuration.dimensions) - 1e-9);
  return {side, side, side};
}

Triple box_of(const sampling::Description& description) {
  const auto edges = support::split(description.physics.at("system.box"), " ");
  Triple box{};
  for (std::size_t k = 0; k < std::min(edges.size(), box.size()); ++k) {
    box[k] = support::parse_number(edges[k], "system.box");
  }
  return box;
}

Triple cell_centre(std::size_t particle, const Triple& grid, int dimensions) {
  const auto side = static_cast<std::size_t>(grid[0]);
  Triple centre{};
  for (int k = 0; k < dimensions; ++k, particle /= side) {
    centre[k] = static_cast<double>(particle % side) + 0.5;
  }
  return centre;
}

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

std::string lammps_dump(const study::Configuration& configuration,
                        const sampling::Description& description, std::int64_t step) {
  const int dimensions = configuration.dimensions;
  const Body body = body_of(description);
  const Triple box = description.ideal ? grid_for(configuration) : box_of(description);
  std::string text = fmt::format(
      "ITEM: TIMESTEP\n{}\nITEM: NUMBER OF ATOMS\n{}\nITEM: BOX BOUNDS pp pp pp\n0 {}\n0 {}\n{}\n"
      "ITEM: ATOMS id type x y z quatw quati quatj quatk shapex shapey shapez{}\n",
      step, configuration.size(), box[0], box[1],
      dimensions == 2 ? "-0.5 0.5" : fmt::format("0 {}", box[2]),
      body.rectangular ? " SuperquadricRoundness.Phi SuperquadricRoundness.Theta" : "");
  // Shapes are diameters, as LAMMPS writes them. A superquadric this square looks like a box.
  const std::string shape =
      fmt::format("{0} {1} {1}{2}", body.length, body.width, body.rectangular ? " 0.1 0.1" : "");
  for (std::size_t k = 0; k < configuration.size(); ++k) {
    const double* row = configuration.row(k);
    const Triple centre = description.ideal ? cell_centre(k, box, dimensions)
                                            : Triple{row[0], row[1], dimensions == 2 ? 0 : row[2]};
    text += fmt::format("{} 1 {} {} {}\n", k + 1, fmt::join(centre, " "),
                        fmt::join(quaternion_of(row, dimensions), " "), shape);
  }
  return text;
}

}  // namespace torsamp::cli
