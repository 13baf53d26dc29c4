#include "import/parts.hpp"

#include <map>
#include <set>

#include "store/collection.hpp"
#include "store/writer.hpp"
#include "support/error.hpp"
#include "support/files.hpp"
#include "support/text.hpp"

namespace torsamp::cli {

void check_poolable(const trajectory::Trajectory& a, const sampling::Description& of_a,
                    const trajectory::Trajectory& b, const sampling::Description& of_b) {
  const auto found = differences(of_a, of_b);
  if (found.empty()) return;
  support::refuse("{} and {} cannot be pooled: they differ in {}", trajectory::name_of(a),
                  trajectory::name_of(b), support::join(found, ", "));
}

ImportParts::ImportParts(const std::filesystem::path& output, ensemble::World& world)
    : output_(output),
      folder_(world.broadcast(support::temporary_for(output))),
      owner_(world.rank() == 0) {
  world.together([&] {
    std::error_code error;
    if (owner_ && !create_directory(folder_, error)) support::fail_to_write(output, error.value());
  });
}

ImportParts::~ImportParts() {
  std::error_code ignored;
  if (owner_) remove_all(folder_, ignored);
}

std::filesystem::path ImportParts::part(std::size_t position) const {
  return folder_ / fmt::format("{}.h5", position);
}

void ImportParts::write(std::size_t position, const trajectory::Sampled& sampled) const {
  store::Writer writer(part(position), sampled.description);
  writer.add({.id = sampled.id, .samples = sampled.blocks.back().end}, sampled.blocks,
             {{sampling::trace_array, sampled.trace}});
  writer.commit();
}

void ImportParts::join(const std::vector<trajectory::Trajectory>& trajectories, bool replace,
                       trajectory::Notes& notes) const {
  struct Copy {
    std::size_t position;
    std::int64_t samples;
  };
  std::map<sampling::ReplicaId, Copy> longest;
  std::set<std::pair<double, std::string>> intervals;
  sampling::Description description;
  std::map<std::string, std::vector<std::size_t>> warned;  // the trajectories with each warning
  for (std::size_t position = 0; position < trajectories.size(); ++position) {
    const store::Collection source({part(position)});
    // Boxes may have parted in the frames that were skipped.
    sampling::Description own = source.description();
    std::tie(own.interval, own.time_unit) = std::tie(description.interval, description.time_unit);
    if (position > 0) check_poolable(trajectories[0], description, trajectories[position], own);
    description = source.description();
    for (const auto& line : support::split(description.provenance, "\n")) notes.add(line);
    for (const auto& warning : description.warnings) warned[warning].push_back(position);
    Copy copy{position, source.samples(0)};
    if (copy.samples > 1) intervals.emplace(description.interval, description.time_unit);
    const auto [known, is_new] = longest.emplace(source.id(0), copy);
    if (is_new) continue;
    if (copy.samples > known->second.samples) std::swap(copy, known->second);
    notes.note(fmt::format("{} begins with the same frames as {}, and was left out as its copy",
                           trajectory::name_of(trajectories[copy.position]),
                           trajectory::name_of(trajectories[known->second.position])));
  }
  if (intervals.size() > 1) notes.note("the trajectories' spacings differ, so time is in frames");
  if (intervals.size() != 1) intervals = {{1, "frames"}};
  std::tie(description.interval, description.time_unit) = *intervals.begin();
  std::size_t replica = 0;
  for (const auto& [id, copy] : longest) {
    if (longest.size() == 1) break;
    notes.note(fmt::format("replica {} is {}", replica++,
                           trajectory::name_of(trajectories[copy.position])));
  }
  for (const auto& [warning, positions] : warned) {
    std::string which = trajectory::name_of(trajectories[positions[0]]);
    if (positions.size() > 1) which += fmt::format(" and {} more", positions.size() - 1);
    notes.warn(positions.size() == trajectories.size() ? warning
                                                       : fmt::format("{}: {}", which, warning));
  }
  description.provenance = notes.text();
  description.warnings = notes.warnings();

  store::Writer writer(output_, description, {}, folder_);
  for (const auto& [id, copy] : longest) {
    const store::Collection source({part(copy.position)});
    std::vector<double> trace;
    const double stretch = description.interval / source.description().interval;
    for (const auto& [time, energy, order, pressure, density] : source.trace(0)) {
      trace.insert(trace.end(), {stretch * time, energy, order, pressure, density});
    }
    writer.add({.id = id, .samples = copy.samples}, source.blocks(0),
               {{sampling::trace_array, trace}});
  }
  if (replace) {
    writer.commit();
  } else if (!writer.commit_if_new()) {
    support::refuse("{} has appeared meanwhile, and was left alone", output_.string());
  }
}

}  // namespace torsamp::cli
