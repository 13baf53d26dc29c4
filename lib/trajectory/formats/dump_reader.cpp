// LAMMPS text dumps: frames of "ITEM:" sections that end with one line for each atom.
#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "support/error.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"
#include "trajectory/formats/decimal.hpp"
#include "trajectory/formats/dump_columns.hpp"
#include "trajectory/formats/format.hpp"
#include "trajectory/formats/gsd_file.hpp"
#include "trajectory/formats/lines.hpp"

namespace torsamp::trajectory {
namespace {

class DumpReader : public FormatReader {
 public:
  DumpReader(const std::filesystem::path& path, const Request& request)
      : lines_(path), request_(request) {}

  bool next(RawFrame& frame) override {
    if (!read_header()) return finish();
    if (!std::ranges::equal(names_, lines_.words().subspan(2)) || names_.empty()) {
      names_.assign(lines_.words().begin() + 2, lines_.words().end());
      columns_ = DumpColumns(names_, request_, lines_.place());
    }
    frame.step = step_.value_or(0);
    frame.time = time_;
    frame.contents = columns_.contents;
    frame.contents.units = units_;
    frame.clear();
    types_.clear();
    // Nothing is reserved: memory follows the lines that are there, not the count that is claimed.
    for (std::int64_t atom = 0; atom < atoms_; ++atom) {
      if (!next_atom(atom)) return finish();
      add_atom(frame);
    }
    inside_frame_ = false;
    return true;
  }

  std::optional<std::int64_t> first_step() override { return read_header() ? step_ : std::nullopt; }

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
      request_.notes.note(fmt::format("{}: the last frame is cut short{}, and was dropped",
                                      lines_.place(),
                                      lines_.is_open_ended() ? " before a line break" : ""));
    } else if (lines_.is_truncated()) {
      request_.notes.note(fmt::format("{}: the gzip data are cut short here", lines_.place()));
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

  void add_atom(RawFrame& frame) {
    type_key_.clear();
    for (const auto column : columns_.types) (type_key_ += lines_.words()[column]) += ' ';
    const auto [known, is_new] = types_.try_emplace(type_key_, frame.types.size());
    if (is_new) frame.types.push_back({support::split(support::trim(type_key_), " ")});
    if (!frame.types[known->second].is_among(request_.options.types)) return;
    frame.type.push_back(known->second);
    for (const auto& [property, column] : columns_.numbers) {
      frame[property].push_back(column == DumpColumns::absent ? 0 : number(column));
    }
  }

  Lines lines_;
  Request request_;
  bool started_ = false, inside_frame_ = false;
  std::string units_;
  std::optional<std::int64_t> step_;
  std::optional<double> time_;
  std::int64_t atoms_ = -1;
  std::map<std::string, int> types_;  // by the words of the type columns
  std::string type_key_;
  std::vector<std::string> names_;
  DumpColumns columns_;
};

}  // namespace

std::unique_ptr<FormatReader> open_dump(const std::filesystem::path& path, const Request& request) {
  return std::make_unique<DumpReader>(path, request);
}

}  // namespace torsamp::trajectory
