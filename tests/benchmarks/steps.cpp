// Times one replica as `run` drives it, sampling included, and prints the SIMD target, the CPU
// nanoseconds per particle-step and the bytes per particle.
//
//   bench_steps STUDY SETTLING_STEPS SECONDS [SECTION.KEY=VALUE]...
#include <fmt/core.h>
#include <malloc.h>

#include <cstdio>
#include <ctime>

#include "physics/description.hpp"
#include "physics/simulation.hpp"
#include "sampling/accumulator.hpp"
#include "study/read.hpp"

namespace {

using namespace torsamp;

double cpu_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

double heap_bytes() { return mallinfo2().uordblks + mallinfo2().hblkhd; }

void measure(const study::Study& study, int settling, double seconds) {
  const sampling::Field field = physics::check(study);
  const double before = heap_bytes();
  const auto simulation = physics::start(study, field, 0, [] { return true; });
  simulation->advance(settling);
  simulation->observe();
  const double bytes = heap_bytes() - before;
  const sampling::Layout layout = physics::layout_of(study);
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
  fmt::print("{} {:.2f} {:.0f}\n", physics::simd_target(),
             1e9 * (cpu_seconds() - begin) / (block.samples * per_sample),
             bytes / study.system.particles);
}

}  // namespace

int main(int count, char** words) try {
  if (count < 4)
    throw std::runtime_error("give STUDY SETTLING_STEPS SECONDS [SECTION.KEY=VALUE]...");
  study::Overrides overrides;
  for (const std::string& word : std::vector<std::string>(words + 4, words + count)) {
    overrides.emplace_back(word.substr(0, word.find('=')), word.substr(word.find('=') + 1));
  }
  measure(physics::settle(study::read_study(words[1], overrides, physics::models()), nullptr),
          std::stoi(words[2]), std::stod(words[3]));
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
