#pragma once

#include <memory>

#include "physics/pairs/pair_kernel.hpp"
#include "physics/samplers/sampler.hpp"

namespace torsamp::physics {

/// What a model's file provides. models.cpp lists the files.
struct Model {
  study::Model declaration;  // its name, its keys and what it offers

  /// A ForceKernel if it offers forces. Refuses parameters that make no sense together.
  std::unique_ptr<PairKernel> (*make_kernel)(const study::Study&) = nullptr;

  std::unique_ptr<Simulation> (*make_sampler)(Origin) = make_sampler_by_method;
};

Model model_of(const study::Study& study);

/// The study's model of pairs for the chosen target; null for an ideal model.
std::unique_ptr<PairKernel> make_kernel(const study::Study& study);

}  // namespace torsamp::physics
