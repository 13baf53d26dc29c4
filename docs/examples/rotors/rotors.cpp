// Usage: rotors SEED FILE.h5
// Metropolis sampling of rotors in the plane, with V = -cos 2 phi at kT = 0.8.
#include <cmath>
#include <cstdio>
#include <exception>
#include <random>
#include <torsamp/sampler.hpp>

int main(int argc, char** argv) try {
  if (argc != 3) {
    std::fputs("Usage: rotors SEED FILE.h5\n", stderr);
    return 2;
  }
  const double temperature = 0.8;
  std::mt19937 random(std::stoul(argv[1]));
  std::uniform_real_distribution<double> uniform;
  std::vector<double> angles(100);
  const auto sweep = [&] {
    for (double& phi : angles) {
      const double trial = phi + 3 * (uniform(random) - 0.5);
      const double rise = std::cos(2 * phi) - std::cos(2 * trial);
      if (uniform(random) < std::exp(-rise / temperature)) phi = trial;
    }
  };
  for (int k = 0; k < 100; ++k) sweep();

  torsamp::Sampler::Options options;
  options.dimensions = 2;
  options.temperature = temperature;
  torsamp::Sampler sampler(options);
  for (int frame = 0; frame < 10000; ++frame) {
    sweep();
    for (const double phi : angles) sampler.add(phi, -2 * std::sin(2 * phi));
    sampler.end_frame();
  }
  const auto profile = sampler.profile(20);
  sampler.save(argv[2]);

  std::puts("angle,torque,torque_se");
  for (std::size_t bin = 0; bin < profile.angle.size(); ++bin) {
    std::printf("%.9g,%.9g,%.9g\n", profile.angle[bin], profile.torque.value[bin],
                profile.torque.se[bin]);
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
