// Small jobs, and what they have stored.
#pragma once

#include "ensemble/job.hpp"
#include "physics/simulation.hpp"
#include "store/reader.hpp"
#include "study/read.hpp"
#include "testing.hpp"

/// Five replicas of four rotors, each of 45 samples in 13 blocks, in a directory that is laid out.
inline torsamp::ensemble::Job small_job(const ScratchFolder& folder, const std::string& name,
                                        const torsamp::study::Overrides& changes = {}) {
  using namespace torsamp;
  const auto file = folder.write("study.ini", R"(
      [system]
      model = ideal-2d
      particles = 4
      field = -cos(2*phi)
      [dynamics]
      time-step = 0.01
      [sampling]
      equilibration = 0.25
      time = 4.5
      interval = 0.1
      shortest = 0.1
      bins = 8
      [ensemble]
      replicas = 5)");
  ensemble::Job job(study::read_study(file, changes, physics::models()), folder / name);
  job.lay_out();
  return job;
}

/// All that a replica's file holds, but for the time that it took.
struct StoredReplica {
  std::int64_t samples = 0, steps = 0;
  std::vector<torsamp::sampling::Block> blocks;
  std::map<std::string, std::string> state;  // as bytes, since NaN differs from itself

  bool operator==(const StoredReplica&) const = default;
};

inline StoredReplica stored_replica(const torsamp::ensemble::Job& job, std::int64_t index) {
  if (!exists(job.directory.replica_file(index))) return {};
  const torsamp::store::Reader file(job.directory.replica_file(index));
  const auto header = file.headers().at(0);
  StoredReplica found{header.samples, header.steps, file.blocks(header.id, header.samples)};
  for (const auto& [name, values] : file.state(header.id)) {
    found.state[name].assign(reinterpret_cast<const char*>(values.data()),
                             values.size() * sizeof(double));
  }
  return found;
}
