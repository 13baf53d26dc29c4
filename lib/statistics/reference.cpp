#include "statistics/reference.hpp"

#include <algorithm>
#include <cmath>

#include "statistics/algebra.hpp"

namespace torsamp::statistics {
namespace {

// Coarsening is an orthogonal projection, so what it takes from ∫ f² is its squared distance.
std::vector<Level> levels_for(const Space& space, const Vector& values, double beyond,
                              const std::vector<int>& bins) {
  const Vector detail = difference(values, space.uniform);
  const double power = overlap(detail, detail, space.measure);
  std::vector<Level> levels;
  for (const int count : bins) {
    Level& level = levels.emplace_back(Level{{space.measure, count}});
    const Vector coarse = level.coarsen(detail);
    level.unresolved =
        beyond + std::max(0.0, power - overlap(coarse, coarse, level.coarsen.measure()));
  }
  return levels;
}

// In equilibrium every mean of counting and torque has the same expectation, so take the quietest:
// on fine bins the plain mean has so much of counting's noise that it hides the others' Δ. Where
// the two disagree, the plain mean it is, and each is charged with half the gap.
Mixture reference_mixture(const Survey& survey, const Estimators& estimators) {
  if (estimators.noise.is_known() && survey.torque_test.passed()) {
    return estimators.noise.mean_for_all();
  }
  const Blend plain = estimators.space->estimators > torque ? Blend{{0.5, 0.5, 0}} : Blend{};
  return {estimators.space->bands.size() + 1, plain};
}

}  // namespace

Reference::Reference(const Space& space, Vector values, double beyond, const std::vector<int>& bins)
    : space_(&space),
      levels_(levels_for(space, values, beyond, bins)),
      values_(std::move(values)) {}

Reference::Reference(const Survey& survey, const Estimators& estimators,
                     const std::vector<int>& bins)
    : space_(estimators.space.get()),
      mixture_(reference_mixture(survey, estimators)),
      values_(mean_of(survey.total)),
      weight_(survey.total.orientations) {
  levels_ = levels_for(*space_, values_, 0, bins);
  measure_noise(survey);
}

void Reference::measure_noise(const Survey& survey) {
  std::vector<Draw> rates;  // each part's estimate of each level's noise
  double finest = 0;
  survey.for_each_part([&](const sampling::Block& block, double share) {
    const Vector error = difference(mean_of(block), values_);
    finest += share * overlap(error, error, space_->measure);
    Vector& rate = rates.emplace_back(Draw{0, block.orientations}).values;
    for (Level& level : levels_) {
      const Vector coarse = level.coarsen(error);
      const double squares = overlap(coarse, coarse, level.coarsen.measure());
      level.noise += share * weight_ * squares;
      rate.push_back(squares * block.orientations);
    }
  });
  const Average average(rates);
  for (std::size_t k = 0; k < levels_.size(); ++k) {
    Level& level = levels_[k];
    const double scatter = std::sqrt(average.variance[k] * (average.spread.dof() + 2));
    level.noise_se = level.noise * (scatter > 0 ? scatter / average.mean[k] : 0);
    level.unresolved = std::max(0.0, level.unresolved - (finest - level.noise / weight_));
  }
}

Vector Reference::mean_of(const sampling::Block& block) const {
  return mixed(*space_, space_->estimates(block), mixture_, Vector(mixture_.size(), 1));
}

Reference::View Reference::view_of(const Vector& values, double weight) const {
  View view{{}, weight};
  for (const Level& level : levels_) view.profiles.push_back(level.coarsen(values));
  return view;
}

Reference::View Reference::without(const sampling::Block& block) const {
  const double left = weight_ - block.orientations;
  if (left <= 0) return {{}, 0};
  Vector values = values_;
  add_scaled(values, block.orientations / left, difference(values_, mean_of(block)));
  return view_of(values, left);
}

}  // namespace torsamp::statistics
