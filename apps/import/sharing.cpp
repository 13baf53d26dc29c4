#include "import/sharing.hpp"

#include <algorithm>
#include <sstream>

namespace torsamp::cli {
namespace {

// A line for each file: rank, trajectory, segment and name. The largest trajectory goes first, to
// the rank with the fewest bytes.
std::string deal(const std::vector<trajectory::Trajectory>& all, int ranks) {
  std::vector<std::pair<double, std::size_t>> sizes;
  for (const auto& segments : all) {
    double& bytes = sizes.emplace_back(0, sizes.size()).first;
    std::error_code ignored;  // reading the file will name the fault
    for (const auto& segment : segments) {
      for (const auto& file : segment) bytes += file_size(file, ignored);
    }
  }
  std::ranges::sort(sizes, std::greater());
  std::vector<double> loads(ranks);
  std::ostringstream text;
  for (const auto& [bytes, t] : sizes) {
    const auto rank = std::ranges::min_element(loads) - loads.begin();
    loads[rank] += bytes;
    for (std::size_t s = 0; s < all[t].size(); ++s) {
      for (const auto& file : all[t][s])
        text << rank << ' ' << t << ' ' << s << ' ' << file << '\n';
    }
  }
  return text.str();
}

}  // namespace

std::vector<std::size_t> share_out(std::vector<trajectory::Trajectory>& all,
                                   const ensemble::World& world) {
  std::istringstream dealt(world.broadcast(deal(all, world.size())));
  all.clear();
  std::vector<std::size_t> share;
  std::filesystem::path file;
  int rank = 0;
  for (std::size_t t = 0, s = 0; dealt >> rank >> t >> s >> file;) {
    all.resize(std::max(all.size(), t + 1));
    if (rank == world.rank() && all[t].empty()) share.push_back(t);
    all[t].resize(s + 1);
    all[t][s].push_back(file);
  }
  return share;
}

}  // namespace torsamp::cli
