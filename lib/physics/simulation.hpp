// All that the rest of the program knows of the physics.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "sampling/field.hpp"
#include "sampling/frame.hpp"
#include "study/model.hpp"
#include "study/study.hpp"

namespace torsamp::physics {

/// Every model that a study may name.
const std::vector<study::Model>& models();

/// Refuses, quickly and naming the key, a study that cannot be simulated. Returns its field.
sampling::Field check(const study::Study& study);

/// Bytes that one replica's simulation needs.
double estimated_memory(const study::Study& study);

/// The vector instruction set that the kernels use on this processor.
std::string simd_target();

/// The replica cannot go on. The message gives what happened and the likely cause.
struct BlowUp : std::runtime_error {
  BlowUp(std::int64_t at_step, const std::string& cause) : runtime_error(cause), step(at_step) {}
  std::int64_t step;
};

/// Named arrays from which a replica goes on exactly as if it had never stopped. Checkpoints store
/// them, so their names and meaning are part of the file format, whatever the vector width.
using State = std::map<std::string, std::vector<double>>;

/// One replica. Its path depends on the study's physics, the seed and its number alone: not on how
/// the steps are cut into calls, nor on when it is observed or saved.
class Simulation {
 public:
  virtual ~Simulation() = default;

  /// Takes that many steps or sweeps. Throws BlowUp.
  virtual void advance(std::int64_t steps) = 0;

  /// The sample that the bodies give now. Throws BlowUp rather than return a bad sample.
  virtual const sampling::Frame& observe() = 0;

  virtual State save() const = 0;

  /// Positions are wrapped into the box; without a box they are 0.
  virtual study::Configuration configuration() const = 0;
};

/// A replica at step 0. While it looks for a start free of overlaps it calls `keep_going` every few
/// milliseconds, and returns null if that says no. Throws BlowUp if there is no such start.
std::unique_ptr<Simulation> start(const study::Study& study, const sampling::Field& field,
                                  std::int64_t replica, const std::function<bool()>& keep_going);

std::unique_ptr<Simulation> resume(const study::Study& study, const sampling::Field& field,
                                   std::int64_t replica, const State& state);

}  // namespace torsamp::physics
