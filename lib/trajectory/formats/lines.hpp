#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

struct gzFile_s;  // NOLINT(readability-identifier-naming): zlib's

namespace torsamp::trajectory {

/// The lines of a text file, plain or gzipped, as words. Blank lines and `#` lines are skipped.
class Lines {
 public:
  explicit Lines(const std::filesystem::path& path);

  /// Moves to the next line; false at the end of the file.
  bool next();

  /// Makes next() go on from that letter of the current line, as if a line began there.
  void resume_at(const char* letter) {
    begin_ = letter - buffer_.data();
    --number_;
  }

  /// At least one. They last until the next call of next().
  std::span<const std::string_view> words() const { return words_; }
  std::string_view text() const { return {words_.front().begin(), words_.back().end()}; }

  /// Whether the file ends in this line, without a line break.
  bool is_open_ended() const { return open_ended_; }

  /// Whether the file ends in this line's last word, which may then lack some letters.
  bool ends_in_word() const { return open_ended_ && words_.back().end() == buffer_.data() + end_; }

  /// Whether a gzip stream ended before its checksum.
  bool is_truncated() const { return truncated_; }

  const std::string& file() const { return file_; }

  /// "file:line"
  std::string place() const;

 private:
  bool fill();
  void split(const char* begin, const char* end);

  std::string file_;
  std::unique_ptr<gzFile_s, int (*)(gzFile_s*)> stream_;
  std::vector<char> buffer_;
  std::size_t begin_ = 0, end_ = 0;  // what is unread in the buffer
  std::int64_t number_ = 0;
  std::vector<std::string_view> words_;
  bool open_ended_ = false, truncated_ = false;
};

}  // namespace torsamp::trajectory
