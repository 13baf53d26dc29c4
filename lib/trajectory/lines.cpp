#include "trajectory/lines.hpp"

#include <zlib.h>

#include <cerrno>
#include <cstring>
#include <utility>

#include "support/error.hpp"

namespace torsamp::trajectory {
namespace {

constexpr std::size_t first_buffer = 1 << 16, longest_line = 1 << 24;

// Control bytes count too, which covers tabs, carriage returns and the zeros left by a crash.
bool is_blank(char letter) { return static_cast<unsigned char>(letter) <= ' '; }

}  // namespace

Lines::Lines(const std::filesystem::path& path)
    : file_(path.string()), stream_(gzopen(path.c_str(), "rb"), gzclose), buffer_(first_buffer) {
  if (!stream_) support::refuse("{}: {}", file_, std::strerror(errno));
  fill();
  if (std::string_view(buffer_.data(), end_).starts_with("\xef\xbb\xbf")) begin_ = 3;
}

bool Lines::next() {
  do {
    const void* found = nullptr;
    while ((found = std::memchr(buffer_.data() + begin_, '\n', end_ - begin_)) == nullptr) {
      if (!fill()) break;
    }
    if (begin_ == end_) return false;
    open_ended_ = found == nullptr;
    const char* stop = open_ended_ ? buffer_.data() + end_ : static_cast<const char*>(found);
    split(buffer_.data() + begin_, stop);
    begin_ = open_ended_ ? end_ : stop + 1 - buffer_.data();
    ++number_;
  } while (words_.empty() || words_[0][0] == '#');
  return true;
}

std::string Lines::place() const { return fmt::format("{}:{}", file_, number_); }

bool Lines::fill() {
  std::memmove(buffer_.data(), buffer_.data() + begin_, end_ - begin_);
  end_ -= std::exchange(begin_, 0);
  if (end_ >= longest_line) {
    support::refuse("{}:{}: the line is longer than 16 MB", file_, number_ + 1);
  }
  if (end_ == buffer_.size()) buffer_.resize(2 * end_);
  const int bytes = gzread(stream_.get(), buffer_.data() + end_, buffer_.size() - end_);
  int status = Z_OK;
  gzerror(stream_.get(), &status);
  if (status == Z_ERRNO) support::fail("{}: {}", file_, std::strerror(errno));
  if (bytes < 0) support::refuse("{}: the gzip data are damaged after line {}", file_, number_);
  truncated_ |= status == Z_BUF_ERROR;
  end_ += bytes;
  return bytes > 0;
}

void Lines::split(const char* letter, const char* end) {
  words_.clear();
  while (true) {
    while (letter != end && is_blank(*letter)) ++letter;
    if (letter == end) return;
    const char* start = letter;
    while (letter != end && !is_blank(*letter)) ++letter;
    words_.emplace_back(start, letter - start);
  }
}

}  // namespace torsamp::trajectory
