#include "analysis/source.hpp"

#include <utility>

namespace torsamp::analysis {

statistics::Estimators& Pool::estimators(Domain domain, bool symmetrize) {
  const std::pair key{domain, symmetrize};
  if (estimators_.contains(key)) return estimators_.at(key);
  const auto mirrors =
      symmetrize ? statistics::shared_mirrors(description()) : statistics::Mirrors{};
  auto space = domain == Domain::joint    ? statistics::joint_space(description(), batches.total)
               : domain == Domain::sphere ? statistics::sphere_space(description(), mirrors)
                                          : statistics::angle_space(description(), mirrors);
  return estimators_.try_emplace(key, batches, std::move(space)).first->second;
}

Source::Source(const std::vector<std::filesystem::path>& paths, bool skip)
    : Source(std::make_shared<store::Collection>(paths, skip)) {
  skip_damaged = skip;
}

Source::Source(std::shared_ptr<const sampling::Dataset> dataset) : data(std::move(dataset)) {
  if (collection() != nullptr) notes = collection()->notes();
  warnings = collection() != nullptr ? collection()->warnings() : data->description().warnings;
}

const store::Collection* Source::collection() const {
  return dynamic_cast<const store::Collection*>(data.get());
}

// If the transient never ends, the most that is still worth trying is half the run.
const Source::Settling& Source::settling() {
  if (settling_) return *settling_;
  const auto all = pool({});
  const statistics::Drift& drift = all->diagnostics.drift;
  const statistics::Selection& selection = all->batches.data;
  std::int64_t half = 0, next = 0;
  while (2 * next <= selection.longest()) {
    half = std::exchange(next, sampling::block_end(next, data->description().shortest));
  }
  const std::int64_t samples = drift.is_clear() ? drift.settled.value_or(half) : 0;
  return settling_.emplace(Settling{selection.time_of(samples), drift});
}

std::shared_ptr<Pool> Source::pool(const statistics::Cut& cut) {
  const bool is_whole = !cut.time && !cut.replica;
  if (is_whole && kept_ && kept_discard_ == cut.discard) return kept_;
  auto made = std::make_shared<Pool>(statistics::Selection(*data, cut));
  if (cut.time) {
    // Whether the replicas began in equilibrium is a question about the run, not about its start.
    const auto run = pool({cut.discard, std::nullopt, cut.replica});
    made->diagnostics.rhat = run->diagnostics.rhat;
    made->diagnostics.drift = run->diagnostics.drift;
  }
  if (is_whole) {
    kept_discard_ = cut.discard;
    kept_ = made;
  }
  return made;
}

}  // namespace torsamp::analysis
