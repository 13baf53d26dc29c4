#include "trajectory/formats/gsd_shapes.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <span>

namespace torsamp::trajectory {
namespace {

// A shape with a larger product of inertia, relative to its moments, is tilted in its own frame.
constexpr double most_tilt = 1e-4;

// The root-mean-square extent of some points along x, y and z, if these are their principal axes.
std::optional<Vec3> extent(std::span<const double> points, std::size_t dimensions) {
  const std::size_t count = points.size() / dimensions;
  Vec3 mean{}, moment{}, product{};
  for (std::size_t k = 0; k < count * dimensions; ++k) mean[k % dimensions] += points[k] / count;
  for (std::size_t i = 0; i < count; ++i) {
    Vec3 r{};
    for (std::size_t k = 0; k < dimensions; ++k) r[k] = points[i * dimensions + k] - mean[k];
    for (int k = 0; k < 3; ++k) {
      moment[k] += r[k] * r[k];
      product[k] += r[k] * r[(k + 1) % 3];
    }
  }
  const double limit = most_tilt * (moment[0] + moment[1] + moment[2]);
  if (!std::ranges::all_of(product, [&](double p) { return std::abs(p) < limit; })) return {};
  return Vec3{std::sqrt(moment[0]), std::sqrt(moment[1]), std::sqrt(moment[2])};
}

// The number that follows a key of a JSON object, or all numbers in the lists that do.
std::vector<double> json_numbers(std::string_view json, std::string_view key) {
  std::vector<double> found;
  const auto start = json.find(fmt::format("\"{}\"", key));
  if (start == json.npos) return found;
  const char* const end = json.data() + json.size();
  int depth = 0;
  for (const char* at = json.data() + start + key.size() + 2; at < end; ++at) {
    double value = 0;
    if (const auto [stop, error] = std::from_chars(at, end, value); error == std::errc()) {
      found.push_back(value);
      at = stop - 1;
    }
    depth += static_cast<int>(*at == '[') - static_cast<int>(*at == ']');
    if (depth <= 0 && (*at == ',' || *at == '}')) break;
  }
  return found;
}

// From an entry such as {"type": "Ellipsoid", "a": 1, "b": 1, "c": 3}, which may be empty.
void read_description(std::string_view json, ParticleType& type) {
  const auto has = [&](std::string_view word) { return json.find(word) != json.npos; };
  const auto a = json_numbers(json, "a"), b = json_numbers(json, "b"), c = json_numbers(json, "c");
  if (has("\"Sphere\"")) {
    type.size = {1, 1, 1};
  } else if (has("\"Ellipsoid\"") && !a.empty() && !b.empty() && !c.empty()) {
    type.size = {a[0], b[0], c[0]};
  } else if (has("\"type\"")) {
    type.is_faceted = true;
    type.size = extent(json_numbers(json, has("\"centers\"") ? "centers" : "vertices"),
                       has("\"Polygon\"") ? 2 : 3);
  }
}

// HOOMD-blue 2 also stored the state of its hard-particle integrator. Returns the chunks' folder.
std::string read_integrator_state(GsdFile& file, const FindChunk& find,
                                  std::vector<ParticleType>& types) {
  const auto per_type = [&](const std::string& name) {
    const GsdChunk* chunk = find("state/hpmc/" + name);
    const bool fits = chunk != nullptr && chunk->rows == types.size();
    return fits ? file.numbers(*chunk, types.size(), 1) : std::vector<double>();
  };
  const auto a = per_type("ellipsoid/a"), b = per_type("ellipsoid/b"), c = per_type("ellipsoid/c");
  if (!a.empty() && !b.empty() && !c.empty()) {
    for (std::size_t k = 0; k < types.size(); ++k) types[k].size = {a[k], b[k], c[k]};
    return "state/hpmc/ellipsoid";
  }
  const auto orientable = per_type("sphere/orientable");
  for (std::size_t k = 0; k < orientable.size(); ++k) {
    if (orientable[k] == 0) types[k].size = {1, 1, 1};
  }
  for (const std::string kind : {"convex_polyhedron", "convex_spheropolyhedron", "convex_polygon",
                                 "convex_spheropolygon", "simple_polygon"}) {
    const auto counts = per_type(kind + "/N");
    const GsdChunk* chunk = find("state/hpmc/" + kind + "/vertices");
    if (counts.empty() || chunk == nullptr) continue;
    const std::size_t dimensions = kind.ends_with("polygon") ? 2 : 3;
    const auto vertices = file.numbers(*chunk, chunk->rows, dimensions);
    std::span<const double> rest = vertices;
    for (std::size_t k = 0; k < types.size(); ++k) {
      const auto values = static_cast<std::size_t>(
          std::clamp(counts[k] * dimensions, 0.0, static_cast<double>(rest.size())));
      types[k].is_faceted = true;
      types[k].size = extent(rest.first(values), dimensions);
      rest = rest.subspan(values);
    }
    return "state/hpmc/" + kind;
  }
  return "state/hpmc/sphere";
}

}  // namespace

void read_shapes(GsdFile& file, const FindChunk& find, RawFrame& frame) {
  const GsdChunk* chunk = find("particles/type_shapes");
  for (const std::string& name : file.names()) {
    if (chunk == nullptr && name.ends_with("/type_shapes")) chunk = find(name);
  }
  const auto entries = chunk == nullptr ? std::vector<std::string>() : file.strings(*chunk);
  for (std::size_t k = 0; k < std::min(entries.size(), frame.types.size()); ++k) {
    read_description(entries[k], frame.types[k]);
  }
  const auto is_state = [](const std::string& name) { return name.starts_with("state/hpmc/"); };
  const auto has_shape = [](const ParticleType& type) { return type.size || type.is_faceted; };
  frame.contents.shapes = "the type_shapes";
  if (std::ranges::any_of(file.names(), is_state) && std::ranges::none_of(frame.types, has_shape)) {
    frame.contents.shapes = read_integrator_state(file, find, frame.types);
    frame.contents.shapes_are_hints = true;
  }
}

}  // namespace torsamp::trajectory
