// Times one replica of hard bodies, and prints the CPU nanoseconds per body of a sweep and of a
// sample: its cages, its pressure, and adding it to a block.
//
//   bench_cages STUDY SETTLING_SWEEPS SECONDS [SECTION.KEY=VALUE]...
#include <fmt/core.h>

#include <cstdio>
#include <ctime>

#include "physics/description.hpp"
#include "physics/simulation.hpp"
#include "sampling/accumulator.hpp"
#include "study/read.hpp"

namespace {

using namespace torsamp;

/// Calls `work` for that long, and returns the nanoseconds per call.
template <class Work>
double time_of(double seconds, std::int64_t calls_per_look, const Work& work) {
  const auto now = [] { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; };
  const double begin = now();
  double calls = 0;
  do {
    for (std::int64_t k = 0; k < calls_per_look; ++k, ++calls) work();
  } while (now() < begin + seconds);
  return 1e9 * (now() - begin) / calls;
}

// A sample is timed together with a sweep, so that the processor cannot learn one frame's branches.
void measure_cages(const study::Study& study, int settling, double seconds) {
  const sampling::Description description = physics::describe(study);
  const auto simulation = physics::start(study, description.field, 0, [] { return true; });
  simulation->advance(settling);
  const sampling::Accumulator accumulator(description.layout);
  sampling::Block block(description.layout);
  const std::int64_t size = study.system.particles, calls = 1 + 50'000 / size;
  const double sweep = time_of(seconds / 2, calls, [&] { simulation->advance(1); });
  const double both = time_of(seconds / 2, calls, [&] {
    simulation->advance(1);
    accumulator.add(simulation->observe(), block);
  });
  fmt::print("{:.2f} {:.2f}\n", sweep / size, (both - sweep) / size);
}

}  // namespace

int main(int count, char** words) try {
  if (count < 4) throw std::runtime_error("give STUDY SETTLING_SWEEPS SECONDS [KEY=VALUE]...");
  study::Overrides overrides;
  for (int k = 4; k < count; ++k) {
    const std::string word = words[k];
    const std::size_t equals = word.find('=');
    overrides.emplace_back(word.substr(0, equals), word.substr(equals + 1));
  }
  measure_cages(study::read_study(words[1], overrides, physics::models()), std::stoi(words[2]),
                std::stod(words[3]));
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
