// Times one replica as `run` drives it, sampling included, and prints CPU nanoseconds per
// particle-step and the peak memory in bytes.
//
//   bench_steps STUDY SETTLING_STEPS SECONDS [SECTION.KEY=VALUE]...
#include <fmt/core.h>
#include <sys/resource.h>

#include <cstdio>
#include <ctime>

#include "physics/simulation.hpp"
#include "sampling/accumulator.hpp"
#include "study/read.hpp"

namespace {

using namespace torsamp;

double cpu_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

double nanoseconds_per_particle_step(const study::Study& study, int settling, double seconds) {
  const auto simulation = physics::start(study, physics::check(study), 0, [] { return true; });
  simulation->advance(settling);
  const auto symmetry =
      study.sampling.polar ? sampling::Symmetry::polar : sampling::Symmetry::head_tail;
  const sampling::Layout layout{{study.system.dimensions, symmetry, study.sampling.bins},
                                study.sampling.degree};
  const sampling::Accumulator accumulator(layout);
  sampling::Block block(layout);

  const std::int64_t per_sample = study.sampling.interval * study.system.particles;
  const double begin = cpu_seconds();
  do {
    for (std::int64_t done = 0; done < 100'000; done += per_sample) {  // the clock is slow to read
      simulation->advance(study.sampling.interval);
      accumulator.add(simulation->observe(), block);
    }
  } while (cpu_seconds() < begin + seconds);
  return 1e9 * (cpu_seconds() - begin) / (block.samples * per_sample);
}

}  // namespace

int main(int count, char** words) try {
  if (count < 4)
    throw std::runtime_error("give STUDY SETTLING_STEPS SECONDS [SECTION.KEY=VALUE]...");
  study::Overrides overrides;
  for (const std::string& word : std::vector<std::string>(words + 4, words + count)) {
    overrides.emplace_back(word.substr(0, word.find('=')), word.substr(word.find('=') + 1));
  }
  const double time =
      nanoseconds_per_particle_step(study::read_study(words[1], overrides, physics::models()),
                                    std::stoi(words[2]), std::stod(words[3]));
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  fmt::print("{} {:.2f} {}\n", physics::simd_target(), time, usage.ru_maxrss * 1024);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
