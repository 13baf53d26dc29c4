// LAMMPS text dumps: frames of "ITEM:" sections that end with one line for each atom.
#include <algorithm>
#include <cmath>
#include <limits>

#include "support/error.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"
#include "trajectory/decimal.hpp"
#include "trajectory/dump_columns.hpp"
#include "trajectory/gsd_file.hpp"
#include "trajectory/lines.hpp"
#include "trajectory/reader.hpp"

namespace torsamp::trajectory {
namespace {

class DumpReader : public Reader {
 public:
  DumpReader(const std::filesystem::path& path, const Options& options, Notes& notes)
      : lines_(path), options_(options), notes_(notes) {}

  bool next(Snapshot& snapshot) override {
    if (!read_header()) return finish();
    if (!std::ranges::equal(names_, lines_.words().subspan(2)) || names_.empty()) {
      names_.assign(lines_.words().begin() + 2, lines_.words().end());
      columns_ = DumpColumns(names_, options_, lines_.place());
    }
    snapshot.step = *step_;  // NOLINT(bugprone-unchecked-optional-access): read_header() checks
    snapshot.time = time_;
    snapshot.flat = true;
    snapshot.contents = columns_.contents;
    snapshot.contents.units = units_;
    snapshot.particles.clear();
    // Nothing is reserved: memory follows the lines that are there, not the count that is claimed.
    for (std::int64_t atom = 0; atom < atoms_; ++atom) {
      if (!next_atom(atom)) return finish();
      if (snapshot.flat && !columns_.height.empty()) {
        const double height = number(columns_.height[0]);
        if (atom == 0) first_height_ = height;
        snapshot.flat = height == first_height_;
      }
      if (is_chosen()) add_atom(snapshot.particles);
    }
    inside_frame_ = false;
    return true;
  }

  std::optional<std::int64_t> first_step() override { return read_header() ? step_ : std::nullopt; }

  std::optional<std::vector<std::int64_t>> first_ids() override {
    if (!read_header()) return std::nullopt;
    names_.assign(lines_.words().begin() + 2, lines_.words().end());
    const std::size_t column = std::ranges::find(names_, "id") - names_.begin();
    if (column == names_.size()) return std::nullopt;
    std::vector<std::int64_t> ids;
    while (std::ssize(ids) < atoms_ && next_atom(std::ssize(ids))) {
      ids.push_back(std::llround(std::clamp(number(column), -1e18, 1e18)));
    }
    return ids;
  }

 private:
  // A header line without its line break may lack letters, and nothing follows it anyway.
  bool next_whole_line() { return lines_.next() && !lines_.is_open_ended(); }

  // Up to "ITEM: ATOMS", which stays the current line. False at the end of the file.
  bool read_header() {
    step_.reset();
    time_.reset();
    atoms_ = -1;
    int bounds = 0;  // lines of the box that may follow
    while (lines_.next()) {
      inside_frame_ = true;
      const auto words = lines_.words();
      if (!started_ && lines_.text().find("\rITEM:") != std::string_view::npos) {
        support::refuse("{}: lines end in a bare carriage return; use line feeds", lines_.file());
      }
      if (lines_.is_open_ended() && (started_ || words[0] == "ITEM:")) return false;
      if (words[0] != "ITEM:") {
        if (bounds-- == 0 || words.size() > 4) refuse_stray_line();
        support::parse_number(words[0], lines_.place() + ": the box");
        continue;
      }
      started_ = true;
      const std::string item = support::join({words.begin() + 1, words.end()}, " ");
      bounds = item.starts_with("BOX BOUNDS") ? 3 : 0;
      if (words.size() > 1 && words[1] == "ATOMS") {
        if (step_ && atoms_ >= 0) return true;
        support::refuse("{}: this frame has no ITEM: {}", lines_.place(),
                        step_ ? "NUMBER OF ATOMS" : "TIMESTEP");
      }
      if (bounds == 0 && !read_value(item)) return false;
    }
    return false;
  }

  bool read_value(const std::string& item) {
    if (item != "TIMESTEP" && item != "NUMBER OF ATOMS" && item != "TIME" && item != "UNITS") {
      support::refuse("{}: {} does not belong in a dump of atoms; use `dump custom`",
                      lines_.place(), support::quote(lines_.text()));
    }
    if (item == "TIMESTEP" && step_) {
      support::refuse("{}: the frame of step {} has no ITEM: ATOMS", lines_.place(), *step_);
    }
    if (!next_whole_line()) return false;
    const std::string what = lines_.place() + ": " + item;
    if (item == "TIMESTEP") {
      step_ =
          support::parse_integer(lines_.text(), what, 0, std::numeric_limits<std::int64_t>::max());
    } else if (item == "NUMBER OF ATOMS") {
      atoms_ = support::parse_integer(lines_.text(), what, 0, support::max_particles);
    } else if (item == "TIME") {
      time_ = support::parse_number(lines_.text(), what);
    } else {
      units_ = lines_.text();
    }
    return true;
  }

  [[noreturn]] void refuse_stray_line() const {
    const std::string found = support::quote(lines_.text());
    if (started_) {
      support::refuse("{}: expected ITEM:, not {}; is NUMBER OF ATOMS too small?", lines_.place(),
                      found);
    }
    if (lines_.text().starts_with(gsd_magic)) {
      support::refuse("{} is a gzipped GSD file; unpack it", lines_.file());
    }
    support::refuse("{}: this is neither a LAMMPS text dump nor a GSD file: it begins with {}",
                    lines_.place(), found);
  }

  // False if the file ends before the line is whole.
  bool next_atom(std::int64_t atom) {
    if (!lines_.next()) return false;
    const std::size_t values = lines_.words().size();
    if (lines_.is_open_ended() && values < names_.size()) return false;
    if (values == names_.size() && lines_.words()[0] != "ITEM:") {
      return !(lines_.ends_in_word() && columns_.uses_last);
    }
    if (lines_.text().find("ITEM:") != std::string_view::npos) {
      support::refuse(
          "{}: a frame begins after {} of the {} atoms of the one before; if a run was "
          "killed there, remove the broken frame",
          lines_.place(), atom, atoms_);
    }
    support::refuse("{}: {} values for {} columns", lines_.place(), values, names_.size());
  }

  bool finish() {
    if (inside_frame_) {
      notes_.note(fmt::format("{}: the last frame is cut short{}, and was dropped", lines_.place(),
                              lines_.is_open_ended() ? " before a line break" : ""));
    } else if (lines_.is_truncated()) {
      notes_.note(fmt::format("{}: the gzip data are cut short here", lines_.place()));
    }
    return false;
  }

  double number(std::size_t column) const {
    double value = 0;
    const bool plain = read_decimal(lines_.words()[column], value);
    return plain && std::abs(value) <= largest_value ? value : unusual_number(column);
  }

  double unusual_number(std::size_t column) const {
    const auto what = fmt::format("{}: column {}", lines_.place(), support::quote(names_[column]));
    const double value = support::parse_number(lines_.words()[column], what);
    if (std::abs(value) > largest_value) support::refuse("{}: {} is too large", what, value);
    return value;
  }

  template <class Array>
  Array numbers(const DumpColumns::List& columns) const {
    Array values{};
    for (std::size_t k = 0; k < columns.size(); ++k) values[k] = number(columns[k]);
    return values;
  }

  bool is_chosen() const {
    return options_.types.empty() || std::ranges::any_of(columns_.types, [&](std::size_t column) {
             return std::ranges::count(options_.types, lines_.words()[column]) > 0;
           });
  }

  void add_atom(Particles& particles) const {
    auto torque = numbers<Vec3>(columns_.torque);
    if (columns_.torque.size() == 1) std::swap(torque[0], torque[2]);
    const std::string_view type = columns_.types.empty() ? "" : lines_.words()[columns_.types[0]];
    if (columns_.quaternion.empty()) {
      return particles.add_direction(numbers<Vec3>(columns_.direction), torque, type);
    }
    const auto q = numbers<Quaternion>(columns_.quaternion);
    if (options_.body_axis) return particles.add_body(q, *options_.body_axis, torque, type);
    const Shape shape = ellipsoid_shape(numbers<Vec3>(columns_.shape), options_.dimensions == 2);
    if (shape == Shape::sphere || q == Quaternion{}) {
      ++particles.unoriented;
    } else if (shape == Shape::other) {
      support::refuse(
          "{}: this body has three different axes; choose one with --body-axis x, y "
          "or z",
          lines_.place());
    } else {
      particles.add_body(q, static_cast<int>(shape), torque, type);
    }
  }

  Lines lines_;
  const Options& options_;
  Notes& notes_;
  bool started_ = false, inside_frame_ = false;
  std::string units_;
  std::optional<std::int64_t> step_;
  std::optional<double> time_;
  std::int64_t atoms_ = -1;
  double first_height_ = 0;
  std::vector<std::string> names_;
  DumpColumns columns_;
};

}  // namespace

std::unique_ptr<Reader> open_dump(const std::filesystem::path& path, const Options& options,
                                  Notes& notes) {
  return std::make_unique<DumpReader>(path, options, notes);
}

}  // namespace torsamp::trajectory
