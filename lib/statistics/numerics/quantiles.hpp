// Quantiles of the sampling distributions. Degrees of freedom need not be whole.
#pragma once

namespace torsamp::statistics {

/// What |Student's t| exceeds with the given chance; infinite without degrees of freedom.
double student_limit(double dof, double chance);

/// The factor that makes two standard errors cover 95.45 %, as two of a known variance would.
double student_widening(double dof);

/// What a ratio of two estimates of one variance exceeds with the given chance.
double variance_ratio_limit(double dof_above, double dof_below, double chance);

/// The fraction of a variance that its estimate falls below with the given chance.
double variance_floor(double dof, double chance);

/// The normal deviate that is as rare as |t| is among so many tries, by Bonferroni's bound.
double normal_equivalent(double t, double dof, double tries = 1);

}  // namespace torsamp::statistics
