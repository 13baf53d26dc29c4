#pragma once

#include <filesystem>
#include <memory>

#include "trajectory/notes.hpp"
#include "trajectory/options.hpp"
#include "trajectory/snapshot.hpp"

namespace torsamp::trajectory {

/// The frames of one file. Bad input is refused with the file's name and the line or the chunk.
class Reader {
 public:
  virtual ~Reader() = default;

  /// False at the end. A last frame that is cut short is the end, and gets a note.
  virtual bool next(Snapshot& snapshot) = 0;

  /// The first frame's step, without reading its particles. Use it in place of next().
  virtual std::optional<std::int64_t> first_step() = 0;

  /// The ids in the first frame, unless the file has none. Use it in place of next().
  virtual std::optional<std::vector<std::int64_t>> first_ids() = 0;
};

/// Tells the format from the file's first bytes. The options and notes must outlive the reader.
std::unique_ptr<Reader> open_reader(const std::filesystem::path& path, const Options& options,
                                    Notes& notes);

std::unique_ptr<Reader> open_dump(const std::filesystem::path& path, const Options& options,
                                  Notes& notes);
std::unique_ptr<Reader> open_gsd(const std::filesystem::path& path, const Options& options,
                                 Notes& notes);

}  // namespace torsamp::trajectory
