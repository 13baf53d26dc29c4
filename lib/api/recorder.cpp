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

class TracedDataset : public sampling::MemoryDataset {
 public:
  explicit TracedDataset(const trajectory::Sampled& sampled)
      : MemoryDataset(sampled.description, {sampled.blocks}),
        trace_(sampling::trace_from(sampled.trace)) {}

  sampling::Trace trace(std::size_t /*replica*/) const override { return trace_; }

 private:
  sampling::Trace trace_;
};

}  // namespace

void Recorder::add_frame(const FrameArrays& arrays) {
  if (settings_.options.molecule_axis.is_set()) support::refuse("molecules need frames of atoms");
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
  if (settings_.description.layout.layers > 0) read_layer_arrays(arrays);
  add_bodies(arrays.torques != nullptr);
}

void Recorder::read_layer_arrays(const FrameArrays& arrays) {
  if (arrays.positions == nullptr || arrays.box == nullptr ||
      (arrays.forces == nullptr) != (arrays.torques == nullptr)) {
    support::refuse("layers need positions and the box, and both forces and torques or neither");
  }
  const auto space = static_cast<std::size_t>(dimensions());
  const auto read = [&](const Array* array, const char* name, std::vector<sampling::Vec3>& to) {
    read_vectors(require_shape(array, name, bodies_.u.size(), {space, 3},
                               "have a column for each dimension"),
                 name, to);
  };
  read(arrays.positions, "positions", bodies_.position);
  bodies_.force.clear();
  if (arrays.forces != nullptr) read(arrays.forces, "forces", bodies_.force);
  std::vector<double> edges;
  read_numbers(require_shape(arrays.box, "box", {}, {1}, "be a list of its edges"), "box", edges);
  if (edges.size() < space || edges.size() > 3) support::refuse("box must have {} edges", space);
  for (std::size_t k = 0; k < space; ++k) {
    if (edges[k] <= 0) support::refuse("box: an edge must be positive, not {}", edges[k]);
    bodies_.cell.edges[k][k] = edges[k];
    bodies_.cell.periodic[k] = !settings_.has_walls;  // only the edge across the layers counts
  }
}

void Recorder::set_atoms(const std::vector<std::string>& names, const Array* table) {
  if (frames_ > 0) support::refuse("the atoms must be set before the first frame");
  atoms_ = std::make_unique<Atoms>(settings_.options.molecule_axis, names, table);
}

void Recorder::add_atoms(const Array* positions, const Array* forces, const Array* cell) {
  if (!atoms_) support::refuse("the atoms must be set before the first frame");
  atoms_->make(positions, forces, cell, bodies_);
  add_bodies(forces != nullptr);
}

void Recorder::add_bodies(bool has_torques) {
  if (!is_empty() && has_torques != has_torques_) {
    support::refuse("this frame has {} torques, but those before it have {}",
                    has_torques ? "some" : "no", has_torques ? "none" : "them");
  }
  if (frames_ >= settings_.options.skip) {
    if (is_empty()) {
      sampling::Description description = settings_.description;
      description.interval = 1;  // it may yet change, and is applied at the end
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
  trajectory::Notes notes = atoms_ ? atoms_->notes() : trajectory::Notes{};
  for (const std::string& line : notes_.warnings()) notes.warn(line);
  if (has_torques_ && settings_.kelvin_warning) notes.warn(*settings_.kelvin_warning);
  trajectory::Sampled found = sampler_->result("the sampler", notes);
  // Arrays come with no steps or times, so what an import would note of those does not apply.
  found.description.interval = settings_.description.interval;
  found.description.time_unit = settings_.description.time_unit;
  found.description.provenance = settings_.description.provenance + notes_.text() + notes.text();
  for (std::size_t k = 0; k < found.trace.size(); k += sampling::trace_columns) {
    found.trace[k] *= found.description.interval;
  }
  return found;
}

analysis::Analysis Recorder::result() const {
  return analysis::Analysis(std::make_shared<TracedDataset>(sampled()));
}

void Recorder::save(const std::filesystem::path& path, bool replace) const {
  const trajectory::Sampled found = sampled();
  store::Writer writer(path, found.description);
  writer.add({.id = identity_.id(), .samples = found.blocks.back().end}, found.blocks,
             {{sampling::trace_array, found.trace}});
  if (replace) {
    writer.commit();
  } else if (!writer.commit_if_new()) {
    support::fail("{} exists; save with `replace` to replace it", path.string());
  }
}

}  // namespace torsamp::api
