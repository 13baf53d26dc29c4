// HOOMD-blue's schema on top of the GSD file layer.
#include <algorithm>
#include <charconv>
#include <cmath>
#include <unordered_set>

#include "support/error.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"
#include "trajectory/gsd_file.hpp"
#include "trajectory/reader.hpp"

namespace torsamp::trajectory {
namespace {

constexpr std::string_view orientation_chunk = "particles/orientation";

// From a type's entry in particles/type_shapes, such as {"type": "Ellipsoid", "a": 1, ...}.
// Nothing if the entry is empty.
std::optional<Shape> described_shape(std::string_view json, bool planar) {
  const auto has = [&](std::string_view word) { return json.find(word) != json.npos; };
  if (!has("\"type\"")) return std::nullopt;
  if (has("\"Sphere\"")) return Shape::sphere;
  if (!has("\"Ellipsoid\"")) return Shape::other;
  Vec3 size{};
  for (int axis = 0; axis < 3; ++axis) {
    const auto key = json.find(fmt::format("\"{}\"", "abc"[axis]));
    const auto value = key == json.npos ? key : json.find_first_not_of(": \t\n", key + 3);
    if (value == json.npos) return Shape::other;
    std::from_chars(json.data() + value, json.data() + json.size(), size[axis]);
  }
  return ellipsoid_shape(size, planar);
}

// Each force logs a chunk of its own. The net torque would count them twice, and holds the
// thermostat's noise, so it serves only where there is nothing else.
std::vector<std::string> torque_chunks(const GsdFile& file, const Options& options) {
  if (options.ignore_torques) return {};
  for (const auto& name : options.torque) {
    if (std::ranges::count(file.names(), name) == 0) {
      support::refuse("{}: --torque: there is no chunk {}{}", file.file(), support::quote(name),
                      support::suggestion(name, file.names()));
    }
  }
  if (!options.torque.empty()) return options.torque;
  std::vector<std::string> forces, net;
  for (const auto& name : file.names()) {
    if (!name.starts_with("log/particles/")) continue;
    if (name.find("net_torque") != name.npos) {
      net = {name};
    } else if (name.ends_with("/torques")) {
      forces.push_back(name);
    }
  }
  return forces.empty() ? net : forces;
}

class GsdReader : public Reader {
 public:
  GsdReader(const std::filesystem::path& path, const Options& options, Notes& notes)
      : file_(path), options_(options), notes_(notes), torques_(torque_chunks(file_, options)) {
    if (!options.quaternion.empty() || !options.direction.empty()) {
      support::refuse("{}: a GSD file has no columns for --quaternion or --direction to name",
                      file_.file());
    }
  }

  bool next(Snapshot& snapshot) override {
    while (advance()) {
      if (std::ranges::count(file_.names(), orientation_chunk) == 0) {
        support::refuse("{}: no frame has the chunk {}", file_.file(), orientation_chunk);
      }
      // Another frame's torques belong to other orientations, so there is no falling back.
      const auto missing =
          std::ranges::find_if(torques_, [&](auto& n) { return !now_.contains(n); });
      if (missing == torques_.end()) {
        read_frame(snapshot);
        return true;
      }
      notes_.note(fmt::format("{}: frames without {} were dropped", file_.file(), *missing));
    }
    if (file_.is_cut_short()) {
      notes_.note(file_.file() + ": the file is cut short; the frames from there on were dropped");
    }
    return false;
  }

  std::optional<std::int64_t> first_step() override {
    return advance() ? std::optional(step()) : std::nullopt;
  }

  // A GSD file holds the whole system: no other file can hold the rest.
  std::optional<std::vector<std::int64_t>> first_ids() override {
    return std::vector<std::int64_t>{0};
  }

 private:
  struct Type {
    std::string name;
    std::optional<Shape> shape;
  };

  bool advance() {
    if (!file_.next(now_)) return false;
    const auto most = std::min<std::int64_t>(support::max_particles, file_.size());
    const bool is_first = now_.begin()->second.frame == 0;
    if (is_first) first_ = now_;
    count_ = scalar("particles/N", 0, most);
    if (is_first) first_count_ = count_;
    return true;
  }

  // A chunk that a frame lacks is as in frame 0; one for each particle only if N is the same.
  const GsdChunk* find(std::string_view name, bool per_particle = false) const {
    if (const auto own = now_.find(name); own != now_.end()) return &own->second;
    const auto old = first_.find(name);
    return old == first_.end() || (per_particle && count_ != first_count_) ? nullptr : &old->second;
  }

  std::int64_t scalar(std::string_view name, std::int64_t otherwise, std::int64_t most) {
    const GsdChunk* chunk = find(name);
    if (chunk == nullptr) return otherwise;
    const double value = file_.numbers(*chunk, 1, 1)[0];
    if (value < 0 || value > static_cast<double>(most)) {
      support::refuse("{}: {} is outside 0 to {}, the limit for this file", file_.place(*chunk),
                      value, most);
    }
    return static_cast<std::int64_t>(value);
  }

  std::int64_t step() { return scalar("configuration/step", 0, std::int64_t{1} << 62); }

  // Empty if the schema's default applies.
  std::vector<double> per_particle(std::string_view name, std::uint32_t columns) {
    const GsdChunk* chunk = find(name, true);
    return chunk == nullptr ? std::vector<double>() : file_.numbers(*chunk, count_, columns);
  }

  std::vector<Type> read_types(bool planar) {
    std::vector<Type> types{{"A"}};
    if (const GsdChunk* chunk = find("particles/types")) {
      types.clear();
      for (auto& name : file_.strings(*chunk)) types.push_back({std::move(name)});
    }
    if (const GsdChunk* chunk = find("particles/type_shapes")) {
      const auto shapes = file_.strings(*chunk);
      for (std::size_t k = 0; k < std::min(shapes.size(), types.size()); ++k) {
        types[k].shape = described_shape(shapes[k], planar);
      }
    }
    return types;
  }

  std::vector<Vec3> read_torques(const std::vector<double>& bodies) {
    // A log covers every particle, whatever the writer's filter. A rigid body's centre names its
    // own row, so a frame of centres alone can show that its particles are the log's first ones.
    bool leading = !bodies.empty();
    for (std::size_t i = 0; i < bodies.size(); ++i) leading &= bodies[i] == static_cast<double>(i);
    std::vector<Vec3> sum(count_);
    for (const auto& name : torques_) {
      const GsdChunk& chunk = now_.at(name);
      if (chunk.rows > count_ && !leading) {
        support::refuse(
            "{}: it covers {} particles and the frame {}, and the file does not say "
            "which; write all particles and choose with --types, or give --torque none",
            file_.place(chunk), chunk.rows, count_);
      }
      const auto values = file_.numbers(chunk, std::max(chunk.rows, count_), 3);
      for (std::size_t k = 0; k < 3 * count_; ++k) sum[k / 3][k % 3] += values[k];
    }
    return sum;
  }

  Shape axis_of(const Type& type, bool planar, Contents& contents) const {
    if (options_.body_axis) return static_cast<Shape>(*options_.body_axis);
    const Shape shape = type.shape.value_or(planar ? Shape::other : Shape::z);
    if (shape == Shape::other) {
      support::refuse(
          "{}: chunk 'particles/type_shapes' singles out no axis of type {}; choose "
          "one with --body-axis x, y or z",
          file_.file(), support::quote(type.name));
    }
    if (!type.shape) contents.axis_source = "as for HOOMD-blue's Gay-Berne potential";
    return shape;
  }

  void describe(Contents& contents) {
    contents = {.orientations = fmt::format("the quaternion w,i,j,k in {}", orientation_chunk),
                .axis_source = "the odd one in particles/type_shapes",
                .torques = support::join(torques_, " + "),
                .torque_components = torques_.empty() ? 0 : 3,
                .dimensions = scalar("configuration/dimensions", 3, 3) == 2 ? 2 : 3};
    if (torques_.empty()) {
      contents.torques = "give the GSD writer a logger with the `torques` of every force";
    } else if (contents.torques.find("net_torque") != std::string::npos) {
      notes_.warn("net_torque includes a Langevin thermostat's noise; log each force's `torques`");
    }
    if (!now_.contains(orientation_chunk)) {
      notes_.note(
          fmt::format("{}: frames without {} have {}, as the schema says; --skip drops "
                      "early frames",
                      file_.file(), orientation_chunk,
                      find(orientation_chunk, true) ? "those of frame 0" : "1,0,0,0"));
    }
  }

  void read_frame(Snapshot& snapshot) {
    snapshot.step = step();
    snapshot.time.reset();
    snapshot.particles.clear();
    describe(snapshot.contents);
    const bool planar = snapshot.contents.dimensions == 2;
    const auto quaternions = per_particle(orientation_chunk, 4);
    const auto type_ids = per_particle("particles/typeid", 1);
    const auto bodies = per_particle("particles/body", 1);
    const auto torques = read_torques(bodies);
    const auto types = read_types(planar);
    std::unordered_set<double> centred;
    for (std::size_t i = 0; i < count_; ++i) {
      const double id = type_ids.empty() ? 0 : type_ids[i];
      if (id < 0 || id >= static_cast<double>(types.size())) {
        support::refuse("{}: frame {}: particle {} has typeid {}, which particles/types lacks",
                        file_.file(), now_.begin()->second.frame, i, id);
      }
      const Type& type = types[static_cast<std::size_t>(id)];
      // A rigid body's centre comes first, and Rigid logs the whole body's torque on it.
      const bool rigid = !bodies.empty() && bodies[i] >= 0 && bodies[i] < 0x1p31;
      const bool constituent = rigid && !centred.insert(bodies[i]).second;
      if (!options_.types.empty() && std::ranges::count(options_.types, type.name) == 0) continue;
      if (constituent) {
        ++snapshot.particles.constituents;
        continue;
      }
      const Shape shape = axis_of(type, planar, snapshot.contents);
      Quaternion q{1, 0, 0, 0};
      if (!quaternions.empty()) std::copy_n(&quaternions[4 * i], 4, q.begin());
      if (shape == Shape::sphere) {
        ++snapshot.particles.unoriented;
      } else {
        snapshot.particles.add_body(q, static_cast<int>(shape), torques[i], type.name);
      }
    }
  }

  GsdFile file_;
  const Options& options_;
  Notes& notes_;
  std::vector<std::string> torques_;
  GsdFrame first_, now_;
  std::uint64_t first_count_ = 0, count_ = 0;
};

}  // namespace

std::unique_ptr<Reader> open_gsd(const std::filesystem::path& path, const Options& options,
                                 Notes& notes) {
  return std::make_unique<GsdReader>(path, options, notes);
}

}  // namespace torsamp::trajectory
