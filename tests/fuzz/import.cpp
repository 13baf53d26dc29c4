// A libFuzzer harness for both parsers: the seeds decide which one it explores. Any input must be
// refused as bad input, or give finite sums.
#include <sys/mman.h>
#include <unistd.h>

#include <cmath>
#include <cstdlib>
#include <numeric>

#include "support/error.hpp"
#include "trajectory/sample.hpp"

namespace {

using torsamp::trajectory::Options;

// From the size, so that a finding is a plain file that `torsamp import` can be tried on.
Options options_for(std::size_t size) {
  Options options{.bins = 8};
  switch (size % 12) {
    case 1:
      options.body_axis = 0;
      options.dimensions = 2;
      break;
    case 2:
      options.axis = {0.6, 0, -0.8};
      options.dimensions = 3;
      options.degree = 2;
      break;
    case 3:
      options.types = {"1", "A"};
      options.skip = 1;
      break;
    case 4:
      options.ignore_torques = true;
      options.body_axis = 2;
      break;
    case 5:
      options.molecule_axis = {.from = {"O"}, .to = {"2", "3"}};
      break;
    case 6:
      options.molecule_axis.dipole = true;
      options.types = {"1"};
      options.layers = 3;
      break;
    case 7:
      options.molecule_axis.normal = {"1", "2", "3"};
      options.director_fold = 2;
      break;
    case 8:
      options.layers = 3;
      break;
    case 9:
      options.quaternion = {"c_q[*]"};
      options.director_fold = 2;
      break;
    default:
      break;
  }
  return options;
}

double total(const auto& values) { return std::accumulate(values.begin(), values.end(), 0.0); }

void check(const torsamp::trajectory::Sampled& sampled) {
  if (sampled.blocks.empty() || !std::isnormal(sampled.description.interval)) std::abort();
  for (const auto& block : sampled.blocks) {
    double sum = 0;
    for (const auto& channel : block.channels) sum += total(channel.values);
    if (!std::isfinite(sum) || total(block["count"]) != block.orientations) std::abort();
    for (const double order : block["order"]) {
      if (!(std::abs(order) <= 1.000001 * block.orientations)) std::abort();
    }
  }
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const int descriptor = memfd_create("input", 0);
  static const std::filesystem::path path = "/proc/self/fd/" + std::to_string(descriptor);
  if (ftruncate(descriptor, 0) != 0 || pwrite(descriptor, data, size, 0) < 0) std::abort();
  const Options options = options_for(size);
  torsamp::trajectory::Notes notes;
  try {
    const auto trajectory = group_files({path}, options, notes)[0];
    check(sample(trajectory, interpret(trajectory, options)));
  } catch (const torsamp::support::InputError&) {
    return 0;
  }
  return 0;
}
