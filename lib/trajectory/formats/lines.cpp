#include "trajectory/formats/lines.hpp"

#include <zlib.h>

#include <bit>
#include <cerrno>
#include <cstring>
#include <utility>

#include "support/error.hpp"

namespace torsamp::trajectory {
namespace {

constexpr std::size_t first_buffer = 1 << 16, longest_line = 1 << 24;
constexpr std::ptrdiff_t stretch = 64;  // bytes looked at together; the buffer has as many to spare

// A bit for each of the 64 bytes that is above the space. All others are blank, which covers tabs,
// carriage returns and the zeros left by a crash. Testing byte by byte mispredicts at every word.
std::uint64_t letter_bits(const char* bytes) {
  constexpr std::uint64_t each = 0x0101010101010101;
  std::uint64_t bits = 0;
  for (int k = 0; k < stretch; k += 8) {
    std::uint64_t eight = 0;
    std::memcpy(&eight, bytes + k, 8);
    const std::uint64_t above = (((eight & 0x7f * each) + (0x7f - ' ') * each) | eight) >> 7 & each;
    bits |= above * 0x0102040810204080 >> 56 << k;  // the product gathers them in its top byte
  }
  return bits;
}
static_assert(std::endian::native == std::endian::little);

}  // namespace

Lines::Lines(const std::filesystem::path& path)
    : file_(path.string()),
      stream_(gzopen(path.c_str(), "rb"), gzclose),
      buffer_(first_buffer + stretch) {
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
  if (end_ + stretch == buffer_.size()) buffer_.resize(2 * end_ + stretch);
  const int bytes = gzread(stream_.get(), buffer_.data() + end_, buffer_.size() - stretch - end_);
  int status = Z_OK;
  gzerror(stream_.get(), &status);
  if (status == Z_ERRNO) support::fail("{}: {}", file_, std::strerror(errno));
  if (bytes < 0) support::refuse("{}: the gzip data are damaged after line {}", file_, number_);
  truncated_ |= status == Z_BUF_ERROR;
  end_ += bytes;
  return bytes > 0;
}

void Lines::split(const char* begin, const char* end) {
  words_.clear();
  const char* start = nullptr;  // of the word that is open
  for (const char* at = begin;; at += stretch) {
    std::uint64_t letters = letter_bits(at);
    if (end - at < stretch) letters &= (std::uint64_t{1} << (end - at)) - 1;
    std::uint64_t edges = letters ^ (letters << 1 | static_cast<std::uint64_t>(start != nullptr));
    for (; edges != 0; edges &= edges - 1) {
      const char* edge = at + std::countr_zero(edges);
      if (start != nullptr) words_.emplace_back(start, edge - start);
      start = start == nullptr ? edge : nullptr;
    }
    if (end - at < stretch) return;
  }
}

}  // namespace torsamp::trajectory
