#include "api/recorder.hpp"

#include <cmath>

#include "store/writer.hpp"
#include "support/error.hpp"

namespace torsamp::api {
namespace {

const Array& checked_axes(const Array* axes, int dimensions, bool are_quaternions) {
  if (are_quaternions) {
    return require_shape(axes, "axes", {}, {4}, "have 4 columns: with body-axis, quaternions");
  }
  if (dimensions == 2) return require_shape(axes, "axes", {}, {1, 2, 3}, "be angles or vectors");
  return require_shape(axes, "axes", {}, {3},
                       "have 3 columns (a plane needs dimensions=2, and quaternions a body-axis)");
}

}  // namespace

void Recorder::add_frame(const FrameArrays& arrays) {
  const Array& axes =
      checked_axes(arrays.axes, dimensions(), settings_.options.body_axis.has_value());
  read_axes(axes, settings_.options.body_axis, bodies_.u, bodies_.phi);
  if (!bodies_.phi.empty() && settings_.description.physics.contains("axis")) {
    support::refuse("axes: with the option axis, give vectors rather than angles");
  }
  if (arrays.torques == nullptr) {
    bodies_.torque.assign(axes.rows, {});
  } else {
    const bool planar = dimensions() == 2;
    read_vectors(require_shape(arrays.torques, "torques", axes.rows, {planar ? 1U : 3U, 3},
                               planar ? "have 1 or 3 columns" : "have 3 columns"),
                 "torques", bodies_.torque);
  }
  add_bodies(arrays.torques != nullptr);
}

void Recorder::add_bodies(bool has_torques) {
  if (!is_empty() && has_torques != has_torques_) {
    support::refuse("this frame has {} torques, but those before it have {}",
                    has_torques ? "some" : "no", has_torques ? "none" : "them");
  }
  if (frames_ >= settings_.options.skip) {
    if (is_empty()) {
      sampling::Description description = settings_.description;
      if (!has_torques) description.torques = sampling::Torques::none;
      sampler_.emplace(description, settings_.options);
      has_torques_ = has_torques;
    }
    sampler_->add(bodies_);
  }
  if (!identity_.is_settled()) identity_.add(trajectory::fingerprint(bodies_.u));
  ++frames_;
}

void Recorder::set_interval(double interval, const std::string& unit) {
  if (!(interval > 0 && std::isfinite(interval)) || unit.empty()) {
    support::refuse("the time between frames must be positive, and have a unit");
  }
  settings_.description.interval = interval;
  settings_.description.time_unit = unit;
}

void Recorder::remark(const std::string& line, bool is_warning) {
  if (line.find('\n') != std::string::npos) support::refuse("a remark must be one line");
  is_warning ? notes_.warn(line) : notes_.note(line);
}

trajectory::Sampled Recorder::sampled() const {
  if (is_empty()) {
    support::refuse("no frame has been added{}", frames_ > 0 ? " beyond those to skip" : "");
  }
  trajectory::Sampled found = sampler_->result("the sampler", notes_);
  // Arrays come with no steps or times, so what an import would note of those does not apply.
  found.description.interval = settings_.description.interval;
  found.description.time_unit = settings_.description.time_unit;
  found.description.provenance = settings_.description.provenance + notes_.text();
  return found;
}

analysis::Analysis Recorder::result() const {
  auto [description, blocks, id] = sampled();
  std::vector<std::vector<sampling::Block>> replicas;
  replicas.push_back(std::move(blocks));
  return analysis::Analysis(
      std::make_shared<sampling::MemoryDataset>(std::move(description), std::move(replicas)));
}

void Recorder::save(const std::filesystem::path& path, bool replace) const {
  const trajectory::Sampled found = sampled();
  store::Writer writer(path, found.description);
  writer.add({.id = identity_.id(), .samples = found.blocks.back().end}, found.blocks);
  if (replace) {
    writer.commit();
  } else if (!writer.commit_if_new()) {
    support::fail("{} exists; save with `replace` to replace it", path.string());
  }
}

}  // namespace torsamp::api
