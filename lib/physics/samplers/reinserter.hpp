#pragma once

#include <memory>

#include "physics/field/external.hpp"
#include "physics/pairs/insertion_kernel.hpp"
#include "physics/random.hpp"

namespace torsamp::physics {

/// Sweeps that take each body out in turn, and draw its position and orientation anew from their
/// distribution given all the others. In a dilute fluid one sweep gives an independent sample.
///
/// The draw is by rejection. With U the energy of the body's pairs and V that of the field and the
/// walls, random places are tried until one passes with the chance exp(-(U₊ + V₊)/kT), where x₊ is
/// max(x, 0). That would be exact if no energy were negative. Metropolis' test on the negative
/// parts then makes it so (Tierney's rejection sampling chain).
class Reinserter {
 public:
  Reinserter(const study::Study& study, const sampling::Field& field, std::int64_t replica);

  /// Throws BlowUp if the fluid is so dense that a body finds no place.
  void sweep(Bodies& bodies, std::int64_t step);

 private:
  std::span<const std::uint32_t> next_group(std::int64_t step);
  bool accepts(std::size_t body, std::size_t place, double pair_energy);
  void draw_places(std::int64_t step);

  std::unique_ptr<InsertionKernel> kernel_;
  ExternalField field_;
  double temperature_;
  bool attracts_;
  double floor_;  // V counts from here; any value is right, and V's least is the quickest
  Stream stream_;
  Bodies places_;
  Columns uniform_;  // for the places, and then for the two tests
  Columns place_field_, body_field_, allowances_;
  std::vector<std::uint32_t> passed_;  // the places that the field alone does not reject
  std::span<const std::uint32_t> untried_;
  std::size_t round_ = 0;     // of places in this sweep
  std::size_t last_fit_ = 0;  // the round in which a body last found a place
  TrialPairs pairs_;
  std::vector<double> present_;  // 1 for each of their partners that holds a body now, and else 0
};

}  // namespace torsamp::physics
