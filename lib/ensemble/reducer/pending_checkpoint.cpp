#include "ensemble/reducer/pending_checkpoint.hpp"

#include "store/reader.hpp"
#include "store/writer.hpp"
#include "support/files.hpp"

namespace torsamp::ensemble {

PendingCheckpoint::PendingCheckpoint(const Job& job, std::int64_t replica, const Clock& clock,
                                     const std::function<void(const sampling::Block&)>& visit)
    : job_(job),
      clock_(clock),
      path_(job.directory.replica_file(replica)),
      latest_{{.id = {job.plan.seed, replica}}},
      stored_(support::is_present(path_)),
      committed_at_(clock.now()) {
  if (!stored_) return;
  const store::Reader file(path_);
  const auto headers = file.headers();
  const auto id = latest_.header.id;
  if (headers.size() != 1 || headers[0].id != id ||
      !differences(file.description(), job.description).empty()) {
    throw store::Unreadable(path_.string() + " belongs to another study or replica");
  }
  latest_ = {headers[0], file.state(id)};
  for (std::size_t k = 0; k < file.blocks_before(id, headers[0].samples); ++k) {
    latest_.blocks.assign(1, file.block(id, k));
    visit(latest_.blocks[0]);
  }
}

Checkpoint PendingCheckpoint::starting_point() const {
  Checkpoint start{latest_.header, latest_.state};
  if (!latest_.blocks.empty()) start.blocks.push_back(latest_.blocks.back());
  return start;
}

void PendingCheckpoint::add(Checkpoint checkpoint) {
  if (!checkpoint.header.failure.empty()) {
    latest_.header.failure = checkpoint.header.failure;
    changed_ = true;
  }
  if (checkpoint.state.empty()) return;
  latest_.header = std::move(checkpoint.header);
  latest_.state = std::move(checkpoint.state);
  for (sampling::Block& block : checkpoint.blocks) {
    if (!latest_.blocks.empty() && latest_.blocks.back().begin == block.begin) {
      latest_.blocks.pop_back();
    }
    latest_.blocks.push_back(std::move(block));
  }
  changed_ = true;
}

bool PendingCheckpoint::is_due(double seconds) const {
  const auto held = static_cast<double>(latest_.blocks.size());
  return changed_ && (clock_.now() - committed_at_ >= seconds ||
                      (held - 1) * block_bytes(job_.description.layout) > most_pending_bytes);
}

void PendingCheckpoint::commit(const std::filesystem::path& scratch) {
  const auto& header = latest_.header;
  const auto& fresh = latest_.blocks;
  std::optional<store::Reader> old;
  std::size_t kept = 0;
  if (stored_) {
    kept = old.emplace(path_).blocks_before(header.id,
                                            fresh.empty() ? header.samples : fresh[0].begin);
  }
  store::Writer writer(path_, job_.description, {job_.whole_plan}, scratch);
  const auto block = [&](std::size_t k) {
    return old && k < kept ? old->block(header.id, k) : fresh[k - kept];
  };
  writer.add(header, kept + fresh.size(), block, latest_.state);
  old.reset();  // NFS would keep an open file that is replaced under a hidden name
  writer.commit();

  // The last block may still grow, and a worker goes on from it.
  if (!fresh.empty()) latest_.blocks.erase(fresh.begin(), fresh.end() - 1);
  stored_ = true;
  changed_ = false;
  committed_at_ = clock_.now();
}

}  // namespace torsamp::ensemble
