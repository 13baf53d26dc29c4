// The distribution with its error bars, from every estimator that the data support.
#pragma once

#include "statistics/selection.hpp"

namespace torsamp::statistics {

struct ProfileOptions {
  std::optional<int> bins;    // default: the finest grid
  bool derivative = false;    // df/dangle in place of f
  bool non_negative = false;  // every estimator, as `spectral` always is
};

struct Profile {
  Vector angle;  // bin centres; on the sphere, θ
  Vector phi;    // on the sphere alone
  std::vector<Curve> curves;
  Remarks remarks;
};

/// Bin means. For all of a dataset: profile(Selection(dataset), {}).
Profile profile(const Selection& data, const ProfileOptions& options);

/// Values at the centres of equal cells in θ from 0 to π and φ from 0 to 2π; φ runs fastest.
Profile sphere_profile(const Selection& data, int thetas, int phis, bool make_non_negative);

}  // namespace torsamp::statistics
