// Overlap tests and the ends of cages against brute force, on every vector target.
#include <numbers>
#include <random>

#include "brute_force.hpp"
#include "physics/hard/hard_kernel.hpp"
#include "sampling/cages/cages.hpp"

namespace {

using namespace torsamp;
using std::numbers::pi;

const std::array solids{Solid{2, 4, 2}, Solid{2, 10, 0.3}, Solid{2, 1, 1},  Solid{2, 1, 3},
                        Solid{3, 5, 1}, Solid{3, 20, 0.5}, Solid{3, 0.4, 1}};

constexpr double rounding = 1e-10;  // by which a body may seem too large or too small

enum Meeting { at_random, parallel, nearly_parallel, crossed, on_a_grid, meetings };

struct PairOfBodies {
  Placed own, other;
  Vec3 tangent;
};

class PairMaker {
 public:
  explicit PairMaker(const Solid& solid) : solid_(solid) {}

  /// Bodies that are `gap` apart along the line between their centres.
  PairOfBodies operator()(Meeting meeting, double gap) {
    const bool on_grid = meeting == on_a_grid;
    const Vec3 u = direction(on_grid);
    Vec3 v = meeting == parallel ? u : meeting == crossed ? across(u, false) : direction(on_grid);
    if (meeting == nearly_parallel) v = unit(mixed(1, u, std::pow(10, -9 * uniform()), v));
    const Vec3 away = direction(on_grid);
    double near = 0, far = 1.01 * solid_.reach();
    for (int step = 0; step < 60; ++step) {
      const double middle = (near + far) / 2;
      (solid_.overlap({{}, u}, {sampling::scaled(away, middle), v}, 1e-15) ? near : far) = middle;
    }
    return {{{}, u}, {sampling::scaled(away, far + gap), v}, across(u, on_grid)};
  }

  double uniform() { return static_cast<double>(engine_() >> 11) * 0x1p-53; }

 private:
  static Vec3 unit(const Vec3& v) {
    return sampling::scaled(v, 1 / std::sqrt(sampling::dot(v, v)));
  }

  Vec3 direction(bool on_grid) {
    for (;;) {
      Vec3 v{};
      for (int k = 0; k < solid_.dimensions; ++k) {
        v[k] = on_grid ? std::floor(3 * uniform()) - 1 : 2 * uniform() - 1;
      }
      if (sampling::dot(v, v) > 0.01) return unit(v);
    }
  }

  Vec3 across(const Vec3& u, bool on_grid) {
    if (solid_.dimensions == 2) return {-u[1], u[0]};
    for (;;) {
      const Vec3 v = sampling::cross(u, direction(on_grid));
      if (sampling::dot(v, v) > 0.01) return unit(v);
    }
  }

  Solid solid_;
  std::mt19937_64 engine_{15};
};

/// A kernel that looks at one pair, which straddles a face of the box.
struct PairInBox {
  explicit PairInBox(const Solid& solid)
      : edge(8 * solid.reach()),
        study(study_of(solid.keys() +
                       Keys{{"system.particles", "2"}, {"system.box", fmt::format("{}", edge)}})),
        kernel(static_cast<physics::HardKernel*>(physics::make_kernel(study).release())),
        bodies(study, 2) {}

  void place(physics::Bodies& into, std::size_t i, const Placed& body) const {
    for (int k = 0; k < into.dimensions; ++k) {
      into[k][i] = std::remainder(body.r[k] + (k == 0 ? 0.49 * edge : 0), edge);
      into[physics::Bodies::u + k][i] = body.u[k];
    }
  }

  void look_at(const Placed& first, const Placed& second) {
    place(bodies, 0, first), place(bodies, 1, second);
    cells.sort(bodies, kernel->shape().cutoff);
    kernel->anchor(bodies, cells);
  }

  /// Whether the second body may go to its place, after the first has gone to its own.
  bool accepts(const PairOfBodies& pair) {
    const double away = 1.1 * kernel->shape().cutoff;
    look_at(pair.own.slid(1, away), pair.other.slid(1, -2 * away));
    physics::Moves moves(bodies);
    place(moves.trial, 0, pair.own), place(moves.trial, 1, pair.other);
    for (int i = 0; i < 2; ++i) {
      moves[physics::Moves::distance][i] = moves.farthest = 2 * away;
      moves[physics::Moves::allowance][i] = 1;
    }
    kernel->decide(moves, cells, 0, 2);
    REQUIRE(moves[physics::Moves::accepted][0] == 1);
    return moves[physics::Moves::accepted][1] == 1;
  }

  double edge;
  study::Study study;
  std::unique_ptr<physics::HardKernel> kernel;
  physics::Bodies bodies;
  physics::Cells cells;
};

/// `hits(x, growth)` tells whether the body overlaps after it has gone by x. It must be clear up to
/// the end, and touch there unless that is its limit. A body that merely grazes need not go in.
void check_end(double end, double limit, bool may_graze,
               const std::function<bool(double, double)>& hits) {
  constexpr int steps = 60;
  bool is_clear = true;
  for (int k = 0; k <= steps; ++k) is_clear = is_clear && !hits(end * k / steps, -rounding);
  CAPTURE(end, limit);
  REQUIRE(is_clear);
  if (end == limit) return;
  REQUIRE(hits(end, rounding));
  if (!may_graze) REQUIRE(hits(end + 1e-6, 0));
}

}  // namespace

TEST_CASE("Hard overlaps agree with brute force, however narrowly") {
  for (const auto& target : physics::simd_targets()) {
    const OnTarget on(target);
    for (const Solid& solid : solids) {
      PairMaker make(solid);
      PairInBox box(solid);
      for (int k = 0; k < 1000; ++k) {
        const double gap = (k % 2 == 0 ? 0.1 : -0.1) * std::pow(10, -8 * make.uniform());
        const PairOfBodies pair = make(static_cast<Meeting>(k % meetings), gap);
        CAPTURE(target, solid.keys(), k, gap);
        box.look_at(pair.own, pair.other);
        REQUIRE(box.kernel->overlapping(box.cells).has_value() == (gap < 0));
        REQUIRE(box.accepts(pair) == (gap > 0));
      }
      for (int k = 0; k < 100; ++k) {  // rounding decides against bodies that touch or cross
        PairOfBodies pair = make(static_cast<Meeting>(k % meetings), -1e-14);
        CAPTURE(target, solid.keys(), k);
        REQUIRE_FALSE(box.accepts(pair));
        pair.other.r = {};
        REQUIRE_FALSE(box.accepts(pair));
      }
    }
  }
}

TEST_CASE("Hard cages of a pair end where brute force finds the contact") {
  for (const auto& target : physics::simd_targets()) {
    const OnTarget on(target);
    for (const Solid& solid : solids) {
      PairMaker make(solid);
      PairInBox box(solid);
      int turns_stopped = 0, slides_stopped = 0;
      for (int k = 0; k < 1000; ++k) {
        const auto meeting = static_cast<Meeting>(k % meetings);
        const double gap = k % 3 == 0 ? 0 : 0.3 * solid.reach() * std::pow(make.uniform(), 3);
        const PairOfBodies pair = make(meeting, gap);
        const bool may_graze = meeting != at_random;
        CAPTURE(target, solid.keys(), k, gap, pair.own.u, pair.tangent, pair.other.r, pair.other.u);
        box.look_at(pair.own, pair.other);

        sampling::Components tangents;
        for (int axis = 0; axis < 3; ++axis) tangents[axis].assign(2, pair.tangent[axis]);
        std::array<double, 2> back{}, ahead{};
        box.kernel->turn(box.cells, tangents, back.data(), ahead.data());
        physics::Slides slides{.axis = k / 15 % solid.dimensions, .limit = solid.reach()};
        slides.down = slides.up = {{slides.limit, 0}, {slides.limit, 0}};
        box.kernel->slide(box.cells, slides);

        for (const double way : {-1, 1}) {
          CAPTURE(way, slides.axis);
          check_end((way < 0 ? back : ahead)[0], pi, may_graze, [&](double x, double growth) {
            return solid.overlap(pair.own.turned(pair.tangent, way * x), pair.other, growth);
          });
          const physics::Stop stop = (way < 0 ? slides.down : slides.up)[0];
          check_end(stop.distance, slides.limit, may_graze, [&](double x, double growth) {
            return solid.overlap(pair.own.slid(slides.axis, way * x), pair.other, growth);
          });
          if (stop.distance == slides.limit) continue;
          REQUIRE(std::abs(stop.lever + stop.distance - way * pair.other.r[slides.axis]) <
                  rounding);
          ++slides_stopped;
        }
        turns_stopped += ahead[0] < pi;
      }
      CHECK(turns_stopped > 200);
      CHECK(slides_stopped > 200);
    }
  }
}

TEST_CASE("Hard fluids hold no overlap, and their cages agree with brute force") {
  struct Fluid {
    Solid solid;
    const char *particles, *box, *walls, *frame;
  };
  for (const auto& [solid, particles, box, walls, frame_of_reference] :
       {Fluid{{2, 4, 2}, "110", "40", "none", "lab"}, Fluid{{2, 4, 1}, "8", "9", "none", "lab"},
        Fluid{{2, 4, 1}, "30", "40 7", "contact", "lab"},
        Fluid{{3, 3, 1}, "100", "8.5 9 12", "none", "director"},
        Fluid{{3, 3, 1}, "40", "9 9 4.5", "contact", "lab"}}) {
    for (const auto& target : physics::simd_targets()) {
      const OnTarget on(target);
      const Keys keys =
          solid.keys() + Keys{{"system.particles", particles},
                              {"system.box", box},
                              {"walls.potential", walls},
                              {"sampling.frame", frame_of_reference},
                              {"sampling.layers", frame_of_reference[0] == 'l' ? "10" : "0"}};
      CAPTURE(target, keys);
      const auto study = study_of(keys);
      const auto simulation = started(study);
      simulation->advance(200);
      const sampling::Frame& frame = simulation->observe();
      const sampling::Cages& cages = *frame.cages;
      const int last = solid.dimensions - 1;
      const auto placed = [&frame, last](std::size_t i) {
        Placed body{{}, sampling::at(frame.u, i)};
        for (int k = 0; k <= last; ++k) body.r[k] = frame.position[k][i];
        return body;
      };
      const auto hits = [&, solid = solid](std::size_t i, const Placed& body, double growth) {
        const double room = std::min(body.r[last], frame.box[last] - body.r[last]);
        bool found = !frame.box.periodic[last] && room < solid.extent(body.u, last) + growth;
        for (std::size_t j = 0; j < frame.size() && !found; ++j) {
          Placed other = placed(j);
          for (int k = 0; k <= last; ++k) {
            if (!frame.box.periodic[k]) continue;
            other.r[k] -= frame.box[k] * std::round((other.r[k] - body.r[k]) / frame.box[k]);
          }
          found = j != i && solid.overlap(body, other, growth);
        }
        return found;
      };
      for (std::size_t i = 0; i < frame.size(); ++i) {
        CAPTURE(i);
        REQUIRE_FALSE(hits(i, placed(i), 0));
        for (const double way : {-1, 1}) {
          if (i % 4 != 0) continue;
          check_end(
              (way < 0 ? cages.back : cages.ahead)[i], pi, false, [&](double x, double growth) {
                return hits(i, placed(i).turned(sampling::at(cages.tangent, i), way * x), growth);
              });
          if (study.sampling.layers == 0) continue;
          const double end = (way < 0 ? cages.down : cages.up)[i];  // may be the face of a slab
          check_end(end, end, false, [&](double x, double growth) {
            return hits(i, placed(i).slid(last, way * x), growth);
          });
        }
      }
    }
  }
}
