#include "statistics/reference.hpp"

#include <algorithm>
#include <cmath>

#include "statistics/algebra.hpp"

namespace torsamp::statistics {
namespace {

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
    : space_(&space), ladder_(space.measure, bins), values_(std::move(values)) {
  make_levels(beyond);
}

Reference::Reference(const Survey& survey, const Estimators& estimators,
                     const std::vector<int>& bins)
    : space_(estimators.space.get()),
      ladder_(space_->measure, bins),
      mixture_(reference_mixture(survey, estimators)),
      values_(mean_of(survey.total)),
      weight_(survey.total.orientations) {
  make_levels(0);
  measure_noise(survey);
}

// Coarsening is an orthogonal projection, so what it takes from ∫ f² is its squared distance.
void Reference::make_levels(double beyond) {
  const Vector detail = difference(values_, space_->uniform);
  const double power = overlap(detail, detail, space_->measure);
  for (const Vector& coarse : ladder_(detail)) {
    Level level{ladder_.measure(levels_.size())};
    level.unresolved = beyond + std::max(0.0, power - overlap(coarse, coarse, level.measure));
    levels_.push_back(level);
  }
}

void Reference::measure_noise(const Survey& survey) {
  std::vector<Draw> rates;  // each part's estimate of each level's noise
  double finest = 0;
  survey.for_each_part([&](const sampling::Block& block, double share) {
    const Vector error = difference(mean_of(block), values_);
    finest += share * overlap(error, error, space_->measure);
    Vector& rate = rates.emplace_back(Draw{0, block.orientations}).values;
    for (const Vector& coarse : ladder_(error)) {
      Level& level = levels_[rate.size()];
      const double squares = overlap(coarse, coarse, level.measure);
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

Reference::View Reference::without(const sampling::Block& block) const {
  const double left = weight_ - block.orientations;
  if (left <= 0) return {{}, 0};
  Vector values = values_;
  add_scaled(values, block.orientations / left, difference(values_, mean_of(block)));
  return {ladder_(values), left};
}

}  // namespace torsamp::statistics
