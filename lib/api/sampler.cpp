#include "torsamp/sampler.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "sampling/accumulator.hpp"
#include "statistics/profile.hpp"
#include "store/writer.hpp"
#include "support/error.hpp"
#include "support/limits.hpp"
#include "trajectory/identity.hpp"
#include "trajectory/snapshot.hpp"

namespace torsamp {
namespace {

using sampling::Vec3;

template <class Error = std::invalid_argument>
void require(bool condition, const char* what) {
  if (!condition) throw Error(std::string("torsamp::Sampler: ") + what);
}

bool is_sound(double value) { return std::abs(value) <= trajectory::largest_value; }

sampling::Description describe(const Sampler::Options& options) {
  const auto [dimensions, temperature, polar, bins, degree] = options;
  static_assert(support::max_bins == 1000000 && support::max_degree == 64);
  require(dimensions == 2 || dimensions == 3, "dimensions must be 2 or 3");
  require(temperature > 0 && std::isfinite(temperature), "temperature must be set, and positive");
  require(bins >= 1 && bins <= support::max_bins, "bins must be from 1 to 1000000");
  require(degree >= 0 && degree <= support::max_degree, "degree must be from 0 to 64");
  require(degree == 0 || dimensions == 3, "a degree needs three dimensions");
  const auto symmetry = polar ? sampling::Symmetry::polar : sampling::Symmetry::head_tail;
  return {.layout = {{dimensions, symmetry, bins}, degree},
          .temperature = temperature,
          .time_unit = "frames",
          .torques = sampling::Torques::total,
          .has_energy = false,
          .physics = {{"source", "library"}},
          .provenance = "Sampled by another program, through torsamp::Sampler.\n"};
}

}  // namespace

// A member of an exported class would be exported too.
struct __attribute__((visibility("hidden"))) Sampler::State {
  sampling::Description description;
  sampling::Accumulator accumulator{description.layout};
  std::vector<sampling::Block> blocks;
  trajectory::Identity identity;
  std::vector<Vec3> u, torque;  // of the open frame
  std::vector<double> phi;
  sampling::Frame frame;
};

Sampler::Sampler(const Options& options) : state_(new State{describe(options)}) {}
Sampler::Sampler(Sampler&& other) noexcept = default;
Sampler& Sampler::operator=(Sampler&& other) noexcept = default;
Sampler::~Sampler() = default;

Sampler::State& Sampler::state() const {
  require<std::logic_error>(state_ != nullptr, "it has been moved from");
  return *state_;
}

void Sampler::add(double angle, double torque) {
  State& s = state();
  require(s.description.layout.grid.dimensions == 2, "three dimensions need vectors");
  require(std::abs(angle) < 1e12, "an angle is not finite, or too large to have any digits left");
  require(is_sound(torque), "a torque is not finite, or over 1e100");
  s.phi.push_back(angle);
  s.u.push_back({std::cos(angle), std::sin(angle), 0});
  s.torque.push_back({0, 0, torque});
}

void Sampler::add(const Vec3& axis, const Vec3& torque) {
  State& s = state();
  require(s.description.layout.grid.dimensions == 3, "two dimensions need an angle and a torque");
  const double square = sampling::dot(axis, axis);
  require(std::isnormal(square), "an axis is zero or not finite");
  require(std::ranges::all_of(torque, is_sound), "a torque is not finite, or over 1e100");
  const double scale = 1 / std::sqrt(square);
  s.u.push_back({scale * axis[0], scale * axis[1], scale * axis[2]});
  s.torque.push_back(torque);
}

void Sampler::end_frame() {
  State& s = state();
  require<std::logic_error>(!s.u.empty(), "a frame needs a particle");
  s.frame.resize(s.u.size());
  std::ranges::copy(s.phi, s.frame.phi.begin());
  for (std::size_t i = 0; i < s.u.size(); ++i) {
    for (int axis = 0; axis < 3; ++axis) {
      s.frame.u[axis][i] = s.u[i][axis];
      s.frame.internal[axis][i] = s.torque[i][axis];
    }
  }
  s.accumulator.add(s.frame, s.blocks, s.description.shortest);
  if (!s.identity.is_settled()) s.identity.add(trajectory::fingerprint(s.u));
  s.phi.clear();
  s.u.clear();
  s.torque.clear();
}

Sampler::Profile Sampler::profile(int bins) const try {
  const State& s = state();
  require<std::logic_error>(!s.blocks.empty(), "no frame has been ended");
  const sampling::MemoryDataset data(s.description, {s.blocks});
  auto found = statistics::profile(statistics::Selection(data),
                                   {.bins = bins == 0 ? s.description.layout.grid.bins : bins});
  const auto estimate = [&](std::string_view name) {
    const auto curve = std::ranges::find(found.curves, name, &statistics::Curve::name);
    if (curve != found.curves.end()) return Estimate{curve->value, curve->se};
    const std::vector<double> unknown(found.angle.size(), statistics::unknown);
    return Estimate{unknown, unknown};
  };
  return {found.angle, estimate("counting"), estimate("torque"), estimate("spectral")};
} catch (const support::InputError& error) {
  throw std::invalid_argument(std::string("torsamp::Sampler: ") + error.what());
}

void Sampler::save(const std::string& path, bool replace) const {
  const State& s = state();
  require<std::logic_error>(!s.blocks.empty(), "no frame has been ended");
  store::Writer writer(path, s.description);
  writer.add({.id = s.identity.id(), .samples = s.blocks.back().end}, s.blocks);
  if (replace) {
    writer.commit();
  } else if (!writer.commit_if_new()) {
    support::fail("torsamp::Sampler: {} exists; save(path, true) replaces it", path);
  }
}

}  // namespace torsamp
