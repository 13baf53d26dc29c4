// The file layer of GSD, versions 1 and 2: a header, a list of names, an index and the chunks.
#pragma once

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace torsamp::trajectory {

inline constexpr std::string_view gsd_magic = "\xdf\x65\xdf\x65\xdf\x65\xdf\x65";

/// An entry of the index, as it lies in the file: a matrix of one type.
struct GsdChunk {
  std::uint64_t frame, rows, location;
  std::uint32_t columns;
  std::uint16_t name;
  std::uint8_t type, flags;
};

/// A frame's chunks by name. Each lies wholly inside the file.
using GsdFrame = std::map<std::string_view, GsdChunk>;

/// Walks through the index, holding one frame of it at a time.
class GsdFile {
 public:
  /// Refuses any schema but HOOMD-blue's.
  explicit GsdFile(const std::filesystem::path& path);

  const std::string& file() const { return file_; }
  std::uint64_t size() const { return size_; }
  const std::vector<std::string>& names() const { return names_; }

  /// False at the end, and where the rest of the file was cut off.
  bool next(GsdFrame& frame);
  bool is_cut_short() const { return cut_short_; }

  /// Row by row. Refuses any other shape, and numbers that are not finite.
  std::vector<double> numbers(const GsdChunk& chunk, std::uint64_t rows, std::uint32_t columns);

  /// One string for each row.
  std::vector<std::string> strings(const GsdChunk& chunk);

  /// "file: frame 3, chunk 'name'"
  std::string place(const GsdChunk& chunk) const;

 private:
  void read(std::uint64_t location, void* target, std::uint64_t bytes);
  void read_names(std::uint64_t location, std::uint64_t bytes, bool fixed_width);
  bool peek(GsdChunk& chunk);
  bool gather(GsdFrame& frame);
  bool fits(const GsdChunk& chunk) const;

  std::string file_;
  std::ifstream stream_;
  std::uint64_t size_ = 0;
  std::vector<std::string> names_;
  std::uint64_t index_location_ = 0, unread_entries_ = 0;
  std::vector<GsdChunk> entries_;  // read ahead, the next one last
  bool cut_short_ = false;
};

}  // namespace torsamp::trajectory
