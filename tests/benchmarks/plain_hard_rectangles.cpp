// The yardstick for hard rectangles: Metropolis' method as a textbook gives it, in scalar double
// precision and over all pairs. Prints the CPU nanoseconds per move, and ⟨cos 2φ⟩.
//
//   plain_hard_rectangles PARTICLES LENGTH WIDTH BOX SWEEPS
//
// The field is -0.5 cos² φ, at kT = 1.
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <random>
#include <vector>

namespace {

struct Rectangle {
  double x, y, phi, ux, uy;
};

struct PlainFluid {
  double length, width, box;
  std::vector<Rectangle> bodies;

  /// Whether a normal of p's edges separates it from q, whose centre is (dx, dy) away.
  bool separates(const Rectangle& p, const Rectangle& q, double dx, double dy) const {
    const double cosine = std::abs(p.ux * q.ux + p.uy * q.uy);
    const double sine = std::abs(p.ux * q.uy - p.uy * q.ux);
    return 2 * std::abs(dx * p.ux + dy * p.uy) > length * (1 + cosine) + width * sine ||
           2 * std::abs(dx * p.uy - dy * p.ux) > width * (1 + cosine) + length * sine;
  }

  bool fits(const Rectangle& trial, const Rectangle& itself) const {
    const double per_box = 1 / box, diagonal2 = length * length + width * width;
    for (const Rectangle& other : bodies) {
      double dx = other.x - trial.x, dy = other.y - trial.y;
      dx -= box * std::rint(dx * per_box);
      dy -= box * std::rint(dy * per_box);
      if (dx * dx + dy * dy >= diagonal2 || &other == &itself) continue;
      if (!separates(trial, other, dx, dy) && !separates(other, trial, dx, dy)) return false;
    }
    return true;
  }
};

}  // namespace

int main(int count, char** words) {
  if (count != 6) return std::fputs("give PARTICLES LENGTH WIDTH BOX SWEEPS\n", stderr), 2;
  const int particles = std::atoi(words[1]), sweeps = std::atoi(words[5]);
  PlainFluid fluid{std::atof(words[2]), std::atof(words[3]), std::atof(words[4])};
  const int rows = static_cast<int>(std::ceil(std::sqrt(particles * fluid.length / fluid.width)));
  const int per_row = (particles + rows - 1) / rows;
  for (int row = 0; row < rows; ++row) {
    for (int k = 0; k < per_row && std::ssize(fluid.bodies) < particles; ++k) {
      fluid.bodies.push_back({fluid.box * k / per_row, fluid.box * row / rows, 0, 1, 0});
    }
  }

  std::mt19937_64 engine(1);
  std::uniform_real_distribution<double> chance(0, 1), step(-0.15, 0.15);
  double order = 0;
  const std::clock_t begin = std::clock();
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    for (Rectangle& body : fluid.bodies) {
      const double phi = body.phi + 4.0 / 3 * step(engine);
      const Rectangle trial{body.x + fluid.width * step(engine),
                            body.y + fluid.width * step(engine), phi, std::cos(phi), std::sin(phi)};
      const double rise = 0.5 * (body.ux * body.ux - trial.ux * trial.ux);
      if (chance(engine) < std::exp(-rise) && fluid.fits(trial, body)) body = trial;
      order += body.ux * body.ux - body.uy * body.uy;
    }
  }
  const double moves = static_cast<double>(sweeps) * particles;
  std::printf("%.2f %.4f\n", 1e9 * (std::clock() - begin) / CLOCKS_PER_SEC / moves, order / moves);
  return 0;
}
