#include "statistics/delta/reference.hpp"

#include <algorithm>
#include <cmath>

namespace torsamp::statistics {
namespace {

// Without a replica that is more than this part of the reference, too little would be left.
constexpr double largest_part_left_out = 2.0 / 3;

// In equilibrium every mean of counting and torque has the same expectation, so the one of least
// noise is taken: on fine bins the plain mean has so much of counting's noise that it hides the
// others' Δ. If the two disagree, the plain mean is taken, and each is charged with half the gap.
Weights reference_weights(Estimators& source, bool is_balanced) {
  if (source.noise.is_known() && is_balanced) return source.noise.for_all(best_mean);
  const BandWeights plain{{0.5, 0.5, 0}};
  return {source.space->bands.size() + 1, source.space->names.size() > 1 ? plain : BandWeights{}};
}

}  // namespace

Reference::Reference(const Space& space, KnownDistribution known,
                     const std::vector<Resolution>& levels)
    : space_(&space),
      coarsen_(space.measure, space.finest, levels),
      values_(std::move(known.values)) {
  make_levels(known.beyond);
}

Reference::Reference(Estimators& source, bool is_balanced, const std::vector<Resolution>& levels)
    : space_(source.space.get()),
      data_(&source.batches.data),
      coarsen_(space_->measure, space_->finest, levels),
      weights_(reference_weights(source, is_balanced)),
      values_(mean_of(source.batches.total)),
      weight_(source.batches.total.orientations) {
  make_levels(0);
  measure_noise(source.batches);
}

// Coarsening is an orthogonal projection, so what it takes from ∫ f² is its squared distance.
void Reference::make_levels(double beyond) {
  const Vector detail = difference(values_, space_->uniform);
  const double power = overlap(detail, detail, space_->measure);
  for (const Vector& coarse : coarsen_(detail)) {
    Level level{coarsen_.measure(levels_.size())};
    level.unresolved = beyond + std::max(0.0, power - overlap(coarse, coarse, level.measure));
    levels_.push_back(level);
  }
}

void Reference::measure_noise(const Batches& batches) {
  // Each batch's squared deviation times its orientations: at each level, and last on the finest.
  const auto rates = batches.means_of([&](const sampling::Block& sum) {
    const Vector error = difference(mean_of(sum), values_);
    Vector squares;
    for (const Vector& coarse : coarsen_(error)) {
      squares.push_back(overlap(coarse, coarse, levels_[squares.size()].measure));
    }
    squares.push_back(overlap(error, error, space_->measure));
    return scaled(squares, sum.orientations);
  });
  const Average average(rates);
  Vector noise(average.mean.size());
  for (std::size_t i = 0; i < rates.size(); ++i) {
    add_scaled(noise, average.spread.share(i) / rates[i].weight, rates[i].values);
  }
  for (std::size_t k = 0; k < levels_.size(); ++k) {
    Level& level = levels_[k];
    const double scatter = std::sqrt(average.variance[k] * (average.spread.dof() + 2));
    level.noise = noise[k] * weight_;
    level.noise_se = level.noise * (scatter > 0 ? scatter / average.mean[k] : 0);
    level.unresolved = std::max(0.0, level.unresolved - (noise.back() - noise[k]));
  }
}

Vector Reference::mean_of(const sampling::Block& block) const {
  return weighted(*space_, space_->estimates(block), weights_, Vector(weights_.size(), 1));
}

Reference::View Reference::without(const sampling::Block& block) const {
  const double left = weight_ - block.orientations;
  if (left <= 0) return {};
  Vector values = values_;
  add_scaled(values, block.orientations / left, difference(values_, mean_of(block)));
  return {coarsen_(values), left};
}

// A replica of another run that has the same id has the same random numbers, and is left out too.
LeaveOutReference::LeaveOutReference(const Reference& reference, const Selection& data,
                                     std::size_t replica,
                                     const std::vector<sampling::Block>& blocks)
    : reference_(&reference), blocks_(&blocks) {
  const Selection* source = reference.data();
  if (const auto same = source != nullptr ? source->find(data.id(replica)) : std::nullopt) {
    const Edges& edges = source->edges(*same);
    if (static_cast<double>(length_of(edges)) / source->samples() <= largest_part_left_out) {
      const auto sum = [](const auto& all) { return sum_over(all, {0, all.size()}); };
      view_ = reference.without(source == &data ? sum(blocks) : sum(source->blocks(*same)));
      return;
    }
    if (differences(data.description(), source->description()).empty())
      shared_until_ = edges.back();
  }
  view_ = reference.whole();
}

const Reference::View& LeaveOutReference::operator()(Span window) {
  if (shared_until_ == 0) return view_;
  const auto sum = sum_over(*blocks_, window);
  if (sum.end <= shared_until_) return view_ = reference_->without(sum);
  return view_ = sum.begin >= shared_until_ ? reference_->whole() : Reference::View{};
}

}  // namespace torsamp::statistics
