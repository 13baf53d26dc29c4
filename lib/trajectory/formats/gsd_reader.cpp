// HOOMD-blue's schema on top of the GSD file layer.
#include <algorithm>

#include "support/error.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"
#include "trajectory/formats/format.hpp"
#include "trajectory/formats/gsd_shapes.hpp"

namespace torsamp::trajectory {
namespace {

constexpr std::string_view orientation_chunk = "particles/orientation";

// Each force logs a chunk of its own, for the quantity "torque" or "force". The net value would
// count them twice, and holds the thermostat's noise, so it serves only where there is nothing
// else.
std::vector<std::string> logged_chunks(const GsdFile& file, const std::string& quantity,
                                       const std::vector<std::string>& given,
                                       std::string_view option) {
  for (const auto& name : given) {
    if (std::ranges::count(file.names(), name) == 0) {
      support::refuse("{}: {}: there is no chunk {}{}", file.file(), option, support::quote(name),
                      support::suggestion(name, file.names()));
    }
  }
  if (!given.empty()) return given;
  std::vector<std::string> each, net;
  for (const auto& name : file.names()) {
    if (!name.starts_with("log/particles/")) continue;
    if (name.find("net_" + quantity) != name.npos) {
      net = {name};
    } else if (name.ends_with(fmt::format("/{}s", quantity))) {
      each.push_back(name);
    }
  }
  return each.empty() ? net : each;
}

class GsdReader : public FormatReader {
 public:
  GsdReader(const std::filesystem::path& path, const ReadRequest& request)
      : file_(path), request_(request) {
    const Options& options = request.options;
    if (!options.ignore_torques) {
      torques_ = logged_chunks(file_, "torque", options.torque, "--torque");
      if (options.layers > 0) forces_ = logged_chunks(file_, "force", options.forces, "--forces");
    }
    logged_ = torques_;
    logged_.insert(logged_.end(), forces_.begin(), forces_.end());
    if (options.molecule_axis.is_set()) {
      support::refuse(
          "{}: molecules are read from LAMMPS dumps; in a GSD file, each rigid body counts by its "
          "centre's orientation",
          file_.file());
    }
    if (!options.quaternion.empty() || !options.direction.empty()) {
      support::refuse("{}: a GSD file has no columns for --quaternion or --direction to name",
                      file_.file());
    }
  }

  bool next(RawFrame& frame) override {
    while (advance()) {
      if (std::ranges::count(file_.names(), orientation_chunk) == 0) {
        support::refuse("{}: no frame has the chunk {}", file_.file(), orientation_chunk);
      }
      // Another frame's torques belong to other orientations, so there is no falling back.
      const auto missing =
          std::ranges::find_if(logged_, [&](auto& n) { return !now_.contains(n); });
      if (missing == logged_.end()) {
        read_frame(frame);
        return true;
      }
      request_.notes.note(
          fmt::format("{}: frames without {} were dropped", file_.file(), *missing));
    }
    if (file_.is_cut_short()) {
      request_.notes.note(file_.file() +
                          ": the file is cut short; the frames from there on were dropped");
    }
    return false;
  }

  std::optional<std::int64_t> first_step() override {
    return advance() ? std::optional(step()) : std::nullopt;
  }

 private:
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

  // Empty if the schema's default applies. What frame 0 lends to others is read once.
  std::vector<double> per_particle(std::string_view name, std::uint32_t columns) {
    const GsdChunk* chunk = find(name, true);
    if (chunk == nullptr) return {};
    if (now_.contains(name)) return file_.numbers(*chunk, count_, columns);
    std::vector<double>& lent = lent_[name];
    if (lent.empty()) lent = file_.numbers(*chunk, count_, columns);
    return lent;
  }

  // HOOMD-blue takes a box without depth for a plane. A file may state neither.
  int dimensions() {
    const GsdChunk* box = find("configuration/box");
    if (box != nullptr && box->rows == 6 && file_.numbers(*box, 6, 1)[2] == 0) return 2;
    const std::int64_t stated = scalar("configuration/dimensions", box != nullptr ? 3 : 0, 3);
    return stated == 0 || stated == 2 ? static_cast<int>(stated) : 3;
  }

  std::vector<ParticleType> read_types() {
    std::vector<ParticleType> types{{.names = {"A"}}};
    if (const GsdChunk* chunk = find("particles/types")) {
      types.clear();
      for (auto& name : file_.strings(*chunk)) types.push_back({{std::move(name)}});
    }
    return types;
  }

  std::vector<double> sum_of(const std::vector<std::string>& logs,
                             const std::vector<double>& bodies) {
    // A log covers every particle, whatever the writer's filter. A rigid body's centre names its
    // own row, so a frame of centres alone can show that its particles are the log's first ones.
    bool leading = !bodies.empty();
    for (std::size_t i = 0; i < bodies.size(); ++i) leading &= bodies[i] == static_cast<double>(i);
    std::vector<double> sum(logs.empty() ? 0 : 3 * count_);
    for (const auto& name : logs) {
      const GsdChunk& chunk = now_.at(name);
      if (chunk.rows > count_ && !leading) {
        support::refuse(
            "{}: it covers {} particles and the frame {}, and the file does not say "
            "which; write all particles and choose with --types, or give --torque none",
            file_.place(chunk), chunk.rows, count_);
      }
      const auto values = file_.numbers(chunk, std::max(chunk.rows, count_), 3);
      for (std::size_t k = 0; k < 3 * count_; ++k) sum[k] += values[k];
    }
    return sum;
  }

  void describe(Contents& contents) {
    const auto is_gay_berne = [](auto& name) { return name.find("GayBerne") != name.npos; };
    contents = {};
    contents.orientations = fmt::format("the quaternion w,i,j,k in {}", orientation_chunk);
    contents.cure_for_stillness =
        "to write them in every frame, put 'property' or 'particles/orientation' in the GSD "
        "writer's `dynamic`, and let the integrator turn the bodies";
    contents.has_usual_axis = true;
    contents.gay_berne = std::ranges::any_of(file_.names(), is_gay_berne);
    contents.torques = support::join(torques_, " + ");
    contents.torque_components = torques_.empty() ? 0 : 3;
    contents.forces = support::join(forces_, " + ");
    contents.dimensions = dimensions();
    if (torques_.empty()) {
      contents.torques = "give the GSD writer a logger with the `torques` of every force";
    } else if (request_.options.layers > 0 && forces_.empty()) {
      contents.torque_components = 0;
      contents.torques = "for --layers, also log the `forces` of every force";
    } else if (contents.forces.find("net_force") != std::string::npos) {
      request_.notes.warn(
          "net_force includes a Langevin thermostat's noise; log each force's `forces`");
    }
    if (contents.torques.find("net_torque") != std::string::npos) {
      request_.notes.warn(
          "net_torque includes a Langevin thermostat's noise; log each force's `torques`");
    }
  }

  // A writer leaves out orientations that are as in frame 0, or that it was not told to write.
  void check_orientations_are_written() {
    const bool is_written = now_.contains(orientation_chunk);
    if (now_.begin()->second.frame > 0) (is_written ? written_later_ : missing_later_) = true;
    if (!is_written) {
      request_.notes.note(fmt::format(
          "{}: frames without {} have {}, as the schema says; --skip drops early frames",
          file_.file(), orientation_chunk,
          find(orientation_chunk, true) ? "those of frame 0" : "1,0,0,0"));
    }
    if (written_later_ && missing_later_) {
      request_.notes.warn(
          fmt::format("some frames after the first lack {}, and count with the orientations that "
                      "the run began with",
                      orientation_chunk));
    }
  }

  // The box is Lx, Ly, Lz and the tilt factors xy, xz, yz, about the origin. It is always periodic.
  void read_cell(RawFrame& frame) {
    const GsdChunk* chunk = find("configuration/box");
    if (chunk == nullptr || (count_ > 0 && !frame.has(Property::position))) {
      support::refuse("{}: --layers needs configuration/box and particles/position", file_.file());
    }
    if (count_ > 0 && !now_.contains("particles/position")) {
      request_.notes.warn("some frames lack particles/position, and count with those of the first");
    }
    const auto b = file_.numbers(*chunk, 6, 1);
    Cell& cell = frame.cell;
    cell.edges = {{{b[0], 0, 0}, {b[3] * b[1], b[1], 0}, {b[4] * b[2], b[5] * b[2], b[2]}}};
    for (int k = 0; k < 3; ++k)
      cell.origin[k] = -(cell.edges[0][k] + cell.edges[1][k] + cell.edges[2][k]) / 2;
    cell.periodic = {true, true, true};
  }

  void read_frame(RawFrame& frame) {
    frame.clear();
    frame.step = step();
    frame.types = read_types();
    describe(frame.contents);
    check_orientations_are_written();
    read_shapes(
        file_, [&](std::string_view name) { return find(name); }, frame);
    frame[Property::inertia] = per_particle("particles/moment_inertia", 3);
    if (request_.inspecting || request_.options.layers > 0)
      frame[Property::position] = per_particle("particles/position", 3);
    if (request_.options.layers > 0) read_cell(frame);
    auto& quaternions = frame[Property::quaternion] = per_particle(orientation_chunk, 4);
    while (quaternions.size() < 4 * count_) quaternions.insert(quaternions.end(), {1, 0, 0, 0});
    frame[Property::rigid_body] = per_particle("particles/body", 1);
    frame[Property::torque] = sum_of(torques_, frame[Property::rigid_body]);
    frame[Property::force] = sum_of(forces_, frame[Property::rigid_body]);
    // The negative numbers of free particles may be stored as unsigned ones.
    std::ranges::replace_if(
        frame[Property::rigid_body], [](double b) { return b >= 0x1p31; }, -1);
    for (const double id : per_particle("particles/typeid", 1)) {
      frame.type.push_back(static_cast<int>(std::clamp(id, -1.0, 0x1p30)));
    }
    frame.type.resize(count_);
    for (std::size_t i = 0; request_.inspecting && i < count_; ++i)
      frame[Property::id].push_back(i);
    for (const int id : frame.type) {
      if (id >= 0 && id < std::ssize(frame.types)) continue;
      support::refuse("{}: frame {}: a particle has typeid {}, which particles/types lacks",
                      file_.file(), now_.begin()->second.frame, id);
    }
  }

  GsdFile file_;
  ReadRequest request_;
  std::vector<std::string> torques_, forces_, logged_;  // names of chunks; the last has both
  GsdFrame first_, now_;
  std::map<std::string_view, std::vector<double>> lent_;
  bool written_later_ = false, missing_later_ = false;
  std::uint64_t first_count_ = 0, count_ = 0;
};

}  // namespace

std::unique_ptr<FormatReader> open_gsd(const std::filesystem::path& path,
                                       const ReadRequest& request) {
  return std::make_unique<GsdReader>(path, request);
}

}  // namespace torsamp::trajectory
