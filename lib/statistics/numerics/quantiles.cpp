#include "statistics/numerics/quantiles.hpp"

#include <algorithm>
#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <limits>
#include <numbers>

namespace torsamp::statistics {
namespace {

namespace policies = boost::math::policies;
constexpr policies::policy<policies::promote_double<false>,
                           policies::overflow_error<policies::ignore_error>>
    in_double;

constexpr double least_dof = 0.25;  // below this the quantiles overflow
constexpr double beyond_two_sigma = 0.0455;

}  // namespace

double student_limit(double dof, double chance) {
  return std::sqrt(variance_ratio_limit(1, dof, chance));
}

double student_widening(double dof) { return student_limit(dof, beyond_two_sigma) / 2; }

double variance_ratio_limit(double dof_above, double dof_below, double chance) {
  if (!(dof_above >= least_dof && dof_below >= least_dof)) {
    return std::numeric_limits<double>::infinity();
  }
  const double x = boost::math::ibeta_inv(dof_below / 2, dof_above / 2, chance, in_double);
  return dof_below * (1 - x) / (dof_above * x);
}

double variance_floor(double dof, double chance) {
  return dof >= least_dof ? boost::math::gamma_p_inv(dof / 2, chance, in_double) * 2 / dof : 0;
}

double normal_equivalent(double t, double dof, double tries) {
  if (std::isnan(t) || !(dof >= least_dof)) return 0;
  const double chance = boost::math::ibeta(dof / 2, 0.5, dof / (dof + t * t), in_double);
  return std::numbers::sqrt2 *
         boost::math::erfc_inv(std::clamp(tries * chance, 1e-300, 1.0), in_double);
}

}  // namespace torsamp::statistics
