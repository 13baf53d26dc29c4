#pragma once

#include <filesystem>
#include <vector>

#include "ensemble/world.hpp"
#include "trajectory/sample.hpp"

namespace torsamp::cli {

/// Refuses, and names what differs.
void check_poolable(const trajectory::Trajectory& a, const sampling::Description& of_a,
                    const trajectory::Trajectory& b, const sampling::Description& of_b);

/// A hidden folder beside the output, with one result file for each trajectory, whichever rank read
/// it. The folder goes away with the object. Every rank must construct one.
class ImportParts {
 public:
  ImportParts(const std::filesystem::path& output, ensemble::World& world);
  ImportParts(const ImportParts&) = delete;
  ImportParts& operator=(const ImportParts&) = delete;
  ~ImportParts();

  void write(std::size_t position, const trajectory::Sampled& sampled) const;

  /// Writes the output and adds the parts' notes. A trajectory that came twice counts once.
  void join(const std::vector<trajectory::Trajectory>& trajectories, bool replace,
            trajectory::Notes& notes) const;

 private:
  std::filesystem::path part(std::size_t position) const;

  std::filesystem::path output_, folder_;
  bool owner_;
};

}  // namespace torsamp::cli
