#include "sampling/description.hpp"

#include <fmt/format.h>

namespace torsamp::sampling {
namespace {

using Settings = std::map<std::string, std::string>;

std::vector<std::string> differing(const Settings& a, const Settings& b) {
  std::vector<std::string> found;
  for (const auto& [key, value] : a) {
    const auto other = b.find(key);
    if (other != b.end() && other->second == value) continue;
    found.push_back(
        fmt::format("{} ({} against {})", key, value, other == b.end() ? "unset" : other->second));
  }
  for (const auto& [key, value] : b) {
    if (!a.contains(key)) found.push_back(fmt::format("{} (unset against {})", key, value));
  }
  return found;
}

// Files of other programs often hold no more than six digits.
std::string edges_of(const Box& box) {
  return fmt::format("{:.6g} {:.6g} {:.6g}, {}", box[0], box[1], box[2],
                     box.periodic == Box{}.periodic ? "periodic" : "with walls");
}

Settings meaning(const Description& d) {
  const char* torques = d.torques == Torques::split ? "split" : "total";
  return {{"dimensions", std::to_string(d.layout.grid.dimensions)},
          {"symmetry", std::string(name_of(d.layout.grid.symmetry))},
          {"bins", std::to_string(d.layout.grid.bins)},
          {"degree", std::to_string(d.layout.degree)},
          {"director-fold", std::to_string(d.layout.director_fold)},
          {"layers", std::to_string(d.layout.layers)},
          {"cages", d.layout.cages ? "yes" : "no"},
          {"box", d.layout.layers > 0 ? edges_of(d.box) : ""},
          {"temperature", fmt::format("{}", d.temperature)},
          {"interval", fmt::format("{:.9g} {}", d.interval, d.time_unit)},
          {"shortest", std::to_string(d.shortest)},
          {"torques", d.torques == Torques::none ? "none" : torques}};
}

}  // namespace

std::vector<std::string> differences(const Description& a, const Description& b) {
  // A study's keys imply the rest, and are the names that its user knows.
  auto found = differing(a.physics, b.physics);
  return found.empty() ? differing(meaning(a), meaning(b)) : found;
}

}  // namespace torsamp::sampling
