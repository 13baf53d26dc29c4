#pragma once

#include <filesystem>
#include <memory>
#include <optional>

#include "analysis/analysis.hpp"
#include "api/atoms.hpp"
#include "api/settings.hpp"
#include "trajectory/body_sampler.hpp"
#include "trajectory/identity.hpp"

namespace torsamp::api {

/// What the samplers of C++, C and Python share: it makes bodies of a caller's arrays, and samples
/// them as `import` does. A call that is refused changes nothing.
class Recorder {
 public:
  explicit Recorder(const std::vector<std::string>& options) : settings_(read_settings(options)) {}

  int dimensions() const { return settings_.description.layout.grid.dimensions; }
  bool is_empty() const { return frames_ <= settings_.options.skip; }

  void add_frame(const FrameArrays& arrays);
  void set_atoms(const std::vector<std::string>& names, const Array* table);
  void add_atoms(const Array* positions, const Array* forces, const Array* cell);

  void set_interval(double interval, const std::string& unit);
  void remark(const std::string& line, bool is_warning);

  analysis::Analysis result() const;
  void save(const std::filesystem::path& path, bool replace) const;

 private:
  void read_layer_arrays(const FrameArrays& arrays);
  void add_bodies(bool has_torques);
  trajectory::Sampled sampled() const;

  Settings settings_;
  std::optional<trajectory::BodySampler> sampler_;  // the first frame tells if there are torques
  std::unique_ptr<Atoms> atoms_;
  trajectory::BodyFrame bodies_;
  trajectory::Identity identity_;
  trajectory::Notes notes_;
  std::int64_t frames_ = 0;  // skipped ones included
  bool has_torques_ = false;
};

}  // namespace torsamp::api
