#pragma once

#include "statistics/estimators/noise_model.hpp"
#include "statistics/uncertainty/batches.hpp"

namespace torsamp::statistics {

/// The estimators that some data support in one space. It refers to the batches.
struct Estimators {
  Estimators(const Batches& data, std::unique_ptr<Space> where);
  Estimators(const Estimators&) = delete;

  /// The space's linear estimators, and then `spectral` if its noise is known.
  std::vector<std::string> names() const;

  /// Each estimate from all the data, with its errors. `read` turns a space's values into the
  /// entries of a table, and must be linear.
  std::vector<Curve> curves(const std::function<Vector(const Vector&)>& read);

  const Batches& batches;
  std::unique_ptr<Space> space;
  Estimates pooled;
  NoiseModel noise;
};

}  // namespace torsamp::statistics
