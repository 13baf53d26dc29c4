// A file format is a FormatReader, and one line in the table in format.cpp.
#pragma once

#include <filesystem>
#include <memory>

#include "trajectory/formats/raw_frame.hpp"
#include "trajectory/notes.hpp"
#include "trajectory/options.hpp"

namespace torsamp::trajectory {

/// The options and the notes must outlive the reader.
struct ReadRequest {
  const Options& options;
  Notes& notes;
  bool inspecting = false;  // also read what only helps to interpret the file, such as heights
};

/// The frames of one file. Bad input is refused with the file's name and the line or the chunk.
class FormatReader {
 public:
  virtual ~FormatReader() = default;

  /// False at the end. A last frame that is cut short is the end, and gets a note.
  virtual bool next(RawFrame& frame) = 0;

  /// The first frame's step, without reading its particles. Use it in place of next().
  virtual std::optional<std::int64_t> first_step() = 0;
};

using OpenFormat = std::unique_ptr<FormatReader>(const std::filesystem::path&, const ReadRequest&);

/// Tells the format from the file's first bytes.
OpenFormat open_reader;

}  // namespace torsamp::trajectory
