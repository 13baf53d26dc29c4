// The loops that every hard shape is compiled into. docs/adding-a-hard-shape.md says how to write
// one.

// clang-format off
#include <algorithm>
#include <bit>
#include <cmath>
#include <memory>
#include <utility>

#include "physics/hard/hard_kernel.hpp"
#include "physics/models.hpp"
#include "physics/simd/kernel-inl.hpp"
#include "physics/pairs/rows-inl.hpp"
#include "physics/hard/contacts-inl.hpp"
#include "physics/hard/sites-inl.hpp"
#include "physics/hard/overlaps-inl.hpp"
#include "physics/hard/cages-inl.hpp"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace torsamp::physics::HWY_NAMESPACE {

template <class Form>
std::unique_ptr<PairKernel> make_hard_loops(const study::Study& study) {
  refuse_soft_walls(study);
  return std::unique_ptr<PairKernel>(new CageLoops<Form>(study));
}

template <class Form>
CompiledModel hard_model() {
  study::Model declaration = Form::model();
  declaration.dimensions = Form::dimensions;
  declaration.offers = study::Offers::overlaps_and_cages;
  declaration.method = "monte-carlo";
  return {.declaration = declaration,
          .make_kernel = make_hard_loops<Form>,
          .make_sampler = make_hard_sampler,
          .check_start = refuse_overlapping_start};
}

}  // namespace torsamp::physics::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

/// Defines the function `name` that models.cpp lists. Comes last in a shape's file.
#undef TORSAMP_HARD_SHAPE
#if HWY_ONCE
#define TORSAMP_HARD_SHAPE(name, Type)                              \
  namespace torsamp::physics::HWY_NAMESPACE {                       \
  CompiledModel name##_here() { return hard_model<Type>(); }        \
  }                                                                 \
  namespace torsamp::physics {                                      \
  CompiledModel name() { return TORSAMP_ON_TARGET(name##_here)(); } \
  }
#else
#define TORSAMP_HARD_SHAPE(name, Type)                       \
  namespace torsamp::physics::HWY_NAMESPACE {                \
  CompiledModel name##_here() { return hard_model<Type>(); } \
  }
#endif
