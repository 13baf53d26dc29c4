#include "import/sharing.hpp"

#include <algorithm>
#include <functional>
#include <sstream>

namespace torsamp::cli {
namespace {

double bytes_of(const trajectory::Trajectory& trajectory) {
  double bytes = 0;
  for (const auto& segment : trajectory) {
    std::error_code ignored;  // reading the file will name the fault
    for (const auto& file : segment) bytes += static_cast<double>(file_size(file, ignored));
  }
  return bytes;
}

std::string deal(const std::vector<trajectory::Trajectory>& trajectories, int ranks) {
  std::vector<std::pair<double, std::size_t>> sizes;
  sizes.reserve(trajectories.size());
  for (const auto& files : trajectories) sizes.emplace_back(bytes_of(files), sizes.size());
  std::ranges::sort(sizes, std::greater());
  std::vector<double> loads(ranks);
  std::ostringstream text;
  for (const auto& [bytes, position] : sizes) {
    const auto least = std::ranges::min_element(loads);
    *least += bytes;
    text << least - loads.begin() << ' ' << position << '\n';
  }
  return text.str();
}

}  // namespace

std::vector<trajectory::Trajectory> broadcast_trajectories(
    const std::vector<trajectory::Trajectory>& trajectories, const ensemble::World& world) {
  std::ostringstream sent;
  for (std::size_t t = 0; t < trajectories.size(); ++t) {
    for (std::size_t s = 0; s < trajectories[t].size(); ++s) {
      for (const auto& file : trajectories[t][s]) sent << t << ' ' << s << ' ' << file << '\n';
    }
  }
  std::istringstream received(world.broadcast(sent.str()));
  std::vector<trajectory::Trajectory> result;
  std::filesystem::path file;
  for (std::size_t t = 0, s = 0; received >> t >> s >> file;) {
    result.resize(t + 1);
    result[t].resize(s + 1);
    result[t][s].push_back(file);
  }
  return result;
}

std::vector<std::size_t> share_of(const std::vector<trajectory::Trajectory>& trajectories,
                                  const ensemble::World& world) {
  std::istringstream dealt(
      world.broadcast(world.rank() == 0 ? deal(trajectories, world.size()) : ""));
  std::vector<std::size_t> share;
  int rank = 0;
  for (std::size_t position = 0; dealt >> rank >> position;) {
    if (rank == world.rank()) share.push_back(position);
  }
  return share;
}

}  // namespace torsamp::cli
