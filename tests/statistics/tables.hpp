// Looks things up in what the statistics return.
#pragma once

#include <algorithm>

#include "rotors.hpp"
#include "statistics/delta.hpp"
#include "statistics/profile.hpp"
#include "statistics/summary.hpp"
#include "support/text.hpp"
#include "testing.hpp"

namespace tables {
using namespace torsamp::statistics;
using torsamp::sampling::Block;
using torsamp::sampling::Grid;
using torsamp::sampling::MemoryDataset;
using torsamp::sampling::Symmetry;
using torsamp::sampling::Torques;

inline const Curve& curve(const Profile& found, const std::string& name) {
  const auto match = std::ranges::find(found.curves, name, &Curve::name);
  REQUIRE(match != found.curves.end());
  return *match;
}

inline Measured row(const Summary& found, const std::string& name) {
  const auto match = std::ranges::find(found.rows, name, &Quantity::name);
  REQUIRE(match != found.rows.end());
  return match->measured;
}

inline Delta cell(const Deltas& found, const std::string& estimator, double time) {
  const auto match = std::ranges::find_if(
      found.rows, [&](const Delta& one) { return one.estimator == estimator && one.time == time; });
  REQUIRE(match != found.rows.end());
  return *match;
}

inline std::string lines(const std::vector<std::string>& texts) {
  return torsamp::support::join(texts, "\n");
}

inline void check_agrees(const Measured& measured, double truth) {
  REQUIRE(std::isfinite(measured.se));
  CHECK(measured.value == Approx(truth).epsilon(0).margin(4.5 * measured.se + 1e-12));
}

}  // namespace tables
