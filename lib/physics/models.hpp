#pragma once

#include <memory>

#include "physics/pairs/insertion_kernel.hpp"
#include "physics/pairs/pair_kernel.hpp"
#include "physics/samplers/sampler.hpp"

namespace torsamp::physics {

/// What a model's file provides. models.cpp lists the files.
struct CompiledModel {
  study::Model declaration;  // its name, its keys and what it offers

  /// A ForceKernel if it offers forces. Refuses parameters that make no sense together.
  std::unique_ptr<PairKernel> (*make_kernel)(const study::Study&) = nullptr;

  /// Only for a model that offers forces.
  std::unique_ptr<InsertionKernel> (*make_insertions)(const study::Study&) = nullptr;

  std::unique_ptr<Simulation> (*make_sampler)(Origin) = make_sampler_by_method;

  /// For a model without forces: refuses a system.start in which bodies overlap.
  void (*check_start)(const study::Study&, const sampling::Field&) = nullptr;
};

CompiledModel model_of(const study::Study& study);

/// The study's model of pairs for the chosen target; null for an ideal model.
std::unique_ptr<PairKernel> make_kernel(const study::Study& study);

/// The bodies of an ideal model are points of unit inertia, whose softness is that of the walls.
Shape shape_of(const study::Study& study);

}  // namespace torsamp::physics
