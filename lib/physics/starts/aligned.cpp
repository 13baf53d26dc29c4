// Parallel bodies pack like spheres or bricks that have been stretched. So the start tries every
// lattice of a few stackings that fits the box, and takes the one that leaves the widest gaps.
#include <algorithm>
#include <cmath>
#include <numbers>

#include "physics/bodies/kind.hpp"
#include "physics/models.hpp"
#include "physics/random.hpp"
#include "physics/starts/starts.hpp"
#include "support/error.hpp"

namespace torsamp::physics {
namespace {

using Site = std::array<std::int64_t, 3>;

/// How far, in spacings, odd rows are shifted along x, and odd layers along x and y.
struct Stacking {
  double row_x, layer_x, layer_y;
};

/// Simple, staggered rows, body- or face-centred, and hexagonal close packing.
constexpr std::array<Stacking, 4> stackings{
    {{0, 0, 0}, {0.5, 0, 0}, {0, 0.5, 0.5}, {0.5, 0.5, 1.0 / 3}}};

struct Lattice {
  Site counts{1, 1, 1};
  Stacking stacking{};
  sampling::Vec3 spacing{};
  double gap = -HUGE_VAL;  // the narrowest between two bodies

  sampling::Vec3 position(const Site& site) const {
    const auto [i, j, k] = site;
    return {(i + (j & 1) * stacking.row_x + (k & 1) * stacking.layer_x) * spacing[0],
            (j + (k & 1) * stacking.layer_y) * spacing[1], k * spacing[2]};
  }
};

class LatticeSearch {
 public:
  /// Along a closed axis the first and last sites lie `margin` from the walls.
  LatticeSearch(const Bodies& bodies, const sampling::Outline& outline, double margin)
      : bodies_(bodies), outline_(outline), margin_(margin) {
    const auto size = static_cast<std::int64_t>(bodies.size());
    const auto next = [](std::int64_t count) { return count + 1 + count / 50; };
    for (std::int64_t nz = 1; nz <= (bodies.dimensions == 3 ? size : 1); nz = next(nz)) {
      for (std::int64_t ny = 1; ny * nz <= 2 * size; ny = next(ny)) {
        for (const Stacking& stacking : stackings)
          consider({{(size - 1) / (ny * nz) + 1, ny, nz}, stacking});
      }
    }
  }

  Lattice best;

 private:
  /// Between parallel outlines at that offset, with the ellipsoid squeezed into a sphere.
  double gap(const sampling::Vec3& r) const {
    const bool planar = bodies_.dimensions == 2;
    const double along = std::abs(r[planar ? 0 : 2]) - 2 * outline_.half_length;
    const double across =
        std::sqrt(r[1] * r[1] + (planar ? 0 : r[0] * r[0])) - 2 * outline_.half_width;
    return std::hypot(std::max(along, 0.0) / outline_.stretch, std::max(across, 0.0)) -
           2 * outline_.radius;
  }

  void consider(Lattice lattice) {
    const sampling::Box& box = bodies_.box;
    const Site& counts = lattice.counts;
    const std::array shifted{false, lattice.stacking.row_x > 0, lattice.stacking.layer_x > 0};
    Site reach{};  // of the search for the nearest body, in sites
    for (int axis = 0; axis < 3; ++axis) {
      if (box.periodic[axis] && shifted[axis] && counts[axis] % 2 == 1) return;  // it has a seam
      if (axis == bodies_.dimensions) break;
      const std::int64_t steps = box.periodic[axis] ? counts[axis] : counts[axis] - 1;
      const double span = box[axis] - (box.periodic[axis] ? 0 : 2 * margin_);
      if (steps > 0 && span <= 0) return;
      lattice.spacing[axis] = steps > 0 ? span / steps : 0;
      reach[axis] = box.periodic[axis] ? 2 : std::min<std::int64_t>(steps, 2);
    }
    lattice.gap = HUGE_VAL;
    for (std::int64_t k = -reach[2]; k <= reach[2]; ++k) {
      for (std::int64_t j = -reach[1]; j <= reach[1]; ++j) {
        for (std::int64_t i = -reach[0]; i <= reach[0]; ++i) {
          if (Site{i, j, k} != Site{})
            lattice.gap = std::min(lattice.gap, gap(lattice.position({i, j, k})));
          if (lattice.gap <= best.gap) return;
        }
      }
    }
    best = lattice;
  }

  const Bodies& bodies_;
  sampling::Outline outline_;
  double margin_;
};

}  // namespace

Bodies aligned_start(const study::Study& study, const sampling::Walls& walls,
                     std::int64_t replica) {
  Bodies bodies(study, study.system.particles);
  for (std::size_t i = 0; i < bodies.size(); ++i) bodies.kind->point(bodies, i, 0, 0);
  bodies.kind->update_axes(bodies);
  if (!bodies.has_box()) return bodies;

  // A soft surface may be squeezed by a fifth of its softness, which costs some tens of epsilon.
  // Hard bodies and sharp corners need a gap that survives single precision.
  const Shape shape = shape_of(study);
  const double tiny = 1e-4 * shape.length;
  const bool yields =
      study.system.offers != study::Offers::overlaps_and_cages && shape.outline.radius > 0;
  const int last = bodies.last_axis();
  const double extent = walls.outline.extent(bodies[Bodies::u + last][0]),
               height = bodies.box[last];
  const double margin = extent + walls.sigma + tiny;
  const Lattice lattice = LatticeSearch(bodies, shape.outline, margin).best;
  if (lattice.gap <= (yields ? -0.2 * shape.softness : tiny) ||
      (walls.exist && height < 2 * margin - walls.sigma)) {
    support::refuse(
        "system.start: {} aligned bodies fit on no lattice in this box; lower the density, or try "
        "other proportions or another number",
        bodies.size());
  }

  // Each replica leaves other sites empty.
  const Stream stream(study, replica, Purpose::start);
  const auto [nx, ny, nz] = lattice.counts;
  std::size_t placed = 0;
  for (std::int64_t site = 0; placed < bodies.size(); ++site) {
    if (stream.uniform(2, site) * (nx * ny * nz - site) > bodies.size() - placed) continue;
    sampling::Vec3 r = lattice.position({site % nx, site / nx % ny, site / (nx * ny)});
    if (walls.exist) r[last] += lattice.counts[last] > 1 ? margin : height / 2;
    for (int axis = 0; axis <= last; ++axis) bodies[axis][placed] = r[axis];
    ++placed;
  }
  return {study, bodies.rows()};
}

}  // namespace torsamp::physics
