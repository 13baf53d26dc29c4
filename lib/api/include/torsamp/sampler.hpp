// Torque sampling inside another program. It needs C++14; torsamp.h has the interface for C.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#define TORSAMP_EXPORT __attribute__((visibility("default")))

namespace torsamp {

/// Gathers the orientations and torques of one run in equilibrium, frame by frame.
///
/// A bad argument throws std::invalid_argument and a call out of turn std::logic_error; both leave
/// the sampler as it was. One thread at a time may use a sampler.
class TORSAMP_EXPORT Sampler {
 public:
  struct Options {
    int dimensions = 3;      // 2: the azimuth phi; 3: the polar angle theta, from z
    double temperature = 0;  // kT in the torques' unit; must be set
    bool polar = false;      // whether head and tail differ
    int bins = 1000;         // the finest grid
    int degree = 0;          // above 0, save() also writes the whole sphere's harmonics up to it
  };

  /// Bin means of f and their standard errors, which are NaN while there are too few frames.
  struct Estimate {
    std::vector<double> value, se;
  };

  struct Profile {
    std::vector<double> angle;  // bin centres, in radians
    Estimate counting, torque, spectral;
  };

  /// All particles at one instant, in arrays that are read where they lie. In three dimensions each
  /// holds x, y and z of one particle after another. In two, `axes` holds angles, `torques` one
  /// number for each particle, and the others x and y.
  struct Frame {
    std::size_t particles = 0;
    const double* axes = nullptr;
    const double* torques = nullptr;    // null in every frame for counting alone
    const double* positions = nullptr;  // from the box's corner; the last three are for layers
    const double* forces = nullptr;
    std::array<double, 3> box{};
  };

  explicit Sampler(const Options& options);

  /// With further options of `torsamp import`, such as "frame=director" or "layers=100".
  Sampler(const Options& options, const std::vector<std::string>& more);

  Sampler(Sampler&& other) noexcept;
  Sampler& operator=(Sampler&& other) noexcept;
  ~Sampler();

  /// A particle in two dimensions: its angle in radians, and the torque that would increase it.
  void add(double angle, double torque);

  /// A particle in three: its axis, of any length, and its torque in the laboratory's frame.
  void add(const std::array<double, 3>& axis, const std::array<double, 3>& torque);

  /// The particles added since the last call become one frame.
  void end_frame();

  /// Adds a whole frame. No frame may be open.
  void add_frame(const Frame& frame);

  /// What `torsamp summary` would warn of in the ended frames, one line each. Read it before you
  /// trust a profile.
  std::vector<std::string> warnings() const;

  /// From all ended frames. `bins` must divide the finest grid, for which 0 stands.
  Profile profile(int bins = 0) const;

  /// Writes the ended frames as a result file, in one step. Throws std::runtime_error if that
  /// fails, or if the file exists and is not to be replaced.
  void save(const std::string& path, bool replace = false) const;

 private:
  struct State;
  State& state() const;
  std::unique_ptr<State> state_;
};

}  // namespace torsamp
