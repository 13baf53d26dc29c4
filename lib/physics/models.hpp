#pragma once

#include <memory>

#include "physics/pairs/pair_kernel.hpp"
#include "study/model.hpp"
#include "study/study.hpp"

namespace torsamp::physics {

/// What a file in potentials/ provides.
struct Potential {
  study::Model model;
  int dimensions;
  std::unique_ptr<PairKernel> (*make)(const study::Study&);
};

/// The study's pair potential for the chosen target; null for free rotors. Refuses parameters that
/// make no sense together.
std::unique_ptr<PairKernel> make_kernel(const study::Study& study);

}  // namespace torsamp::physics
