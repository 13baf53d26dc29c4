// LAMMPS text dumps: frames of "ITEM:" sections that end with one line for each atom or, in a
// `dump local`, for each entry.
#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "support/error.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"
#include "trajectory/formats/decimal.hpp"
#include "trajectory/formats/dump_box.hpp"
#include "trajectory/formats/dump_columns.hpp"
#include "trajectory/formats/format.hpp"
#include "trajectory/formats/gsd_file.hpp"
#include "trajectory/formats/lines.hpp"

namespace torsamp::trajectory {
namespace {

constexpr int few_types = 8;  // so many are found faster one by one than in a map

class DumpReader : public FormatReader {
 public:
  DumpReader(const std::filesystem::path& path, const ReadRequest& request)
      : lines_(path), request_(request) {}

  bool next(RawFrame& frame) override {
    while (read_header()) {
      begin_frame(frame);
      // Nothing is reserved: memory follows the lines that are there, not the count that is
      // claimed.
      std::int64_t atom = 0;
      for (; atom < atoms_ && next_atom(); ++atom) add_atom(frame);
      if (atom == atoms_) {
        inside_frame_ = false;
        to_lengths(frame, columns_.scaled);
        return true;
      }
      if (inside_frame_) break;
    }
    return finish();
  }

  std::optional<std::int64_t> first_step() override { return read_header() ? step_ : std::nullopt; }

 private:
  void begin_frame(RawFrame& frame) {
    if (!std::ranges::equal(names_, lines_.words().subspan(2)) || names_.empty()) {
      names_.assign(lines_.words().begin() + 2, lines_.words().end());
      columns_ = DumpColumns(names_, request_, lines_.place(), [&] { return next_numbers(); });
    }
    frame.clear();
    frame.step = step_.value_or(0);
    frame.time = time_;
    frame.contents = columns_.contents;
    frame.contents.units = units_;
    frame.contents.principal_axes = label_ != "ATOMS";
    if (request_.options.needs_positions()) frame.cell = dump_cell(box_, lines_.place());
    types_.clear();
  }

  std::vector<double> next_numbers() {
    std::vector<double> values;
    if (!lines_.next()) return values;
    for (const auto word : lines_.words()) {
      if (!read_decimal(word, values.emplace_back())) values.back() = NAN;
    }
    return values;
  }

  // Whether the line ends in the first line of a frame. After a job was killed and then appended
  // to, that may follow any byte of the frame before.
  bool ends_in_new_frame() const {
    const auto words = lines_.words();
    return words.size() >= 2 && words.rbegin()[1].ends_with("ITEM:") &&
           (words.back() == "TIMESTEP" || words.back() == "TIME" || words.back() == "UNITS");
  }

  void drop_broken_frame() {
    request_.notes.note(lines_.place() +
                        ": a frame breaks off here, as when a job is killed, and was dropped");
    lines_.resume_at(lines_.words().rbegin()[1].end() - std::ssize(std::string_view("ITEM:")));
    step_.reset();
    atoms_ = -1;
    inside_frame_ = false;
  }

  // Up to "ITEM: ATOMS", which stays the current line. False at the end of the file.
  bool read_header() {
    step_.reset();
    time_.reset();
    atoms_ = -1;
    box_.clear();
    int bounds = 0;  // lines of the box that may follow
    while (lines_.next()) {
      inside_frame_ = true;
      const auto words = lines_.words();
      if (!started_ && lines_.text().find("\rITEM:") != std::string_view::npos) {
        support::refuse("{}: lines end in a bare carriage return; use line feeds", lines_.file());
      }
      if (lines_.is_open_ended() && (started_ || words[0] == "ITEM:")) return false;
      if (ends_in_new_frame() &&
          (words.size() > 2 || words[0] != "ITEM:" || (step_ && words[1] == "TIMESTEP"))) {
        drop_broken_frame();
        continue;
      }
      if (words[0] != "ITEM:") {
        if (bounds-- == 0 || words.size() > 4) refuse_stray_line();
        support::parse_number(words[0], lines_.place() + ": the box");
        box_.emplace_back(words.begin(), words.end());
        continue;
      }
      started_ = true;
      const std::string item = support::join({words.begin() + 1, words.end()}, " ");
      bounds = item.starts_with("BOX BOUNDS") ? 3 : 0;
      if (bounds > 0) box_.assign(1, {words.begin(), words.end()});
      if (words.size() > 1 && words[1] == label_) {
        if (step_ && atoms_ >= 0) return true;
        support::refuse("{}: this frame has no ITEM: {}", lines_.place(),
                        step_ ? "NUMBER OF ATOMS" : "TIMESTEP");
      }
      if (bounds == 0 && !read_value(item)) return false;
    }
    return false;
  }

  bool read_value(const std::string& item) {
    const bool is_count = item.starts_with("NUMBER OF ");
    if (!is_count && item != "TIMESTEP" && item != "TIME" && item != "UNITS") {
      support::refuse("{}: {} does not belong here in a `dump custom` or a `dump local`",
                      lines_.place(), support::quote(lines_.text()));
    }
    if (is_count) label_ = lines_.words().back();
    // A line without its line break may lack letters, and nothing follows it anyway.
    if (!lines_.next() || lines_.is_open_ended()) return false;
    if (ends_in_new_frame()) {
      drop_broken_frame();
      return true;
    }
    const std::string what = lines_.place() + ": " + (is_count ? "NUMBER OF ATOMS" : item);
    if (item == "TIMESTEP") {
      step_ =
          support::parse_integer(lines_.text(), what, 0, std::numeric_limits<std::int64_t>::max());
    } else if (is_count) {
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
    if (std::ranges::any_of(lines_.text(), [](char c) { return c >= 0 && c < '\t'; })) {
      support::refuse(
          "{} is a binary file, and no GSD file; if it is a binary LAMMPS dump, unpack it, and "
          "convert it with LAMMPS's tool binary2txt",
          lines_.file());
    }
    support::refuse("{}: this is neither a LAMMPS text dump nor a GSD file: it begins with {}",
                    lines_.place(), found);
  }

  // False if the frame breaks off, or the file ends before the line is whole.
  bool next_atom() {
    if (!lines_.next()) return false;
    if (ends_in_new_frame()) {
      drop_broken_frame();
      return false;
    }
    const std::size_t values = lines_.words().size();
    if (lines_.is_open_ended() && values < names_.size()) return false;
    if (values != names_.size()) {
      support::refuse("{}: {} values for {} columns", lines_.place(), values, names_.size());
    }
    return !(lines_.ends_in_word() && columns_.uses_last);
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

  int type_of_atom(RawFrame& frame) {
    const auto is_named = [&](const std::string& name, auto k) {
      const std::string_view word = lines_.words()[k];
      return name[0] == word[0] && name.size() == word.size() && (word.size() == 1 || name == word);
    };
    for (int type = 0; type < std::min<int>(frame.types.size(), few_types); ++type) {
      if (std::ranges::equal(frame.types[type].names, columns_.types, is_named)) return type;
    }
    type_key_.clear();
    for (const auto column : columns_.types) (type_key_ += lines_.words()[column]) += ' ';
    const auto [known, is_new] = types_.try_emplace(type_key_, frame.types.size());
    if (is_new) {
      auto& names = frame.types.emplace_back().names;
      for (const auto column : columns_.types) names.emplace_back(lines_.words()[column]);
    }
    return known->second;
  }

  void add_atom(RawFrame& frame) {
    const int type = type_of_atom(frame);
    // Molecules, and the sum of all forces, also need the atoms of other types.
    const Options& options = request_.options;
    if (!frame.types[type].is_among(options.types) && !options.needs_positions()) return;
    frame.type.push_back(type);
    for (const auto& [property, column] : columns_.numbers) {
      frame[property].push_back(column == DumpColumns::absent ? 0 : number(column));
    }
  }

  Lines lines_;
  ReadRequest request_;
  bool started_ = false, inside_frame_ = false;
  std::string units_, label_ = "ATOMS";
  std::optional<std::int64_t> step_;
  std::optional<double> time_;
  std::int64_t atoms_ = -1;
  std::map<std::string, int> types_;  // by the words of the type columns
  std::string type_key_;
  std::vector<std::vector<std::string>> box_;  // the words of its lines
  std::vector<std::string> names_;
  DumpColumns columns_;
};

}  // namespace

std::unique_ptr<FormatReader> open_dump(const std::filesystem::path& path,
                                        const ReadRequest& request) {
  return std::make_unique<DumpReader>(path, request);
}

}  // namespace torsamp::trajectory
