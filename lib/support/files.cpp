#include "support/files.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <chrono>
#include <cstdio>
#include <cstring>
#include <fstream>
#include <random>
#include <thread>

#include "support/error.hpp"
#include "support/limits.hpp"
#include "support/text.hpp"

namespace torsamp::support {
namespace {

namespace fs = std::filesystem;

std::string read_bytes(const fs::path& path, std::int64_t max_bytes) {
  const auto check_size = [&](std::uintmax_t size) {
    if (size <= static_cast<std::uintmax_t>(max_bytes)) return;
    refuse("{} is over the limit of {} for such a file", path.string(), format_bytes(max_bytes));
  };
  std::error_code ignored;
  if (is_directory(path, ignored)) refuse("{} is a directory, not a file", path.string());
  if (is_regular_file(path, ignored)) {
    check_size(file_size(path));
    require_memory(4.0 * file_size(path), "reading " + path.string());
  }
  std::ifstream file(path, std::ios::binary);
  if (!file) refuse("cannot read {}: {}", path.string(), std::strerror(errno));
  std::string bytes;
  std::array<char, 1 << 16> buffer{};
  while (file.read(buffer.data(), buffer.size()).gcount() > 0) {  // a pipe has no size to ask for
    bytes.append(buffer.data(), file.gcount());
    check_size(bytes.size());
    if (bytes.find(std::string_view("\0\0\0\0", 4), bytes.size() - file.gcount()) != bytes.npos)
      break;
  }
  return bytes;
}

void append_utf8(std::string& text, char32_t code) {
  const int extra = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  constexpr std::array<unsigned, 4> lead{0, 0xC0, 0xE0, 0xF0};
  text += static_cast<char>(lead[extra] | code >> (6 * extra));
  for (int k = extra - 1; k >= 0; --k) text += static_cast<char>(0x80 | (code >> (6 * k) & 0x3F));
}

std::string from_utf16(std::string_view bytes, bool big_endian) {
  const auto unit = [&](std::size_t at) -> char32_t {
    const auto first = static_cast<unsigned char>(bytes[at]);
    const auto second = static_cast<unsigned char>(bytes[at + 1]);
    return big_endian ? first << 8 | second : second << 8 | first;
  };
  std::string text;
  for (std::size_t at = 0; at + 1 < bytes.size(); at += 2) {
    char32_t code = unit(at);
    if ((code & 0xFC00) == 0xD800 && at + 3 < bytes.size()) {
      at += 2;
      code = 0x10000 + ((code & 0x3FF) << 10 | (unit(at) & 0x3FF));
    }
    append_utf8(text, code);
  }
  return text;
}

fs::file_status status_with_retries(const fs::path& path) {
  fs::file_status found;
  retry_transient([&] {
    std::error_code error;
    found = status(path, error);
    if (!status_known(found)) fail_to_read(path, error.value());
  });
  return found;
}

[[noreturn]] void fail_on_file(const char* verb, const fs::path& path, int error) {
  const char* reason = error != 0 ? std::strerror(error) : "unknown cause";
  throw FileError(fmt::format("cannot {} {}: {}", verb, path.string(), reason), error);
}

}  // namespace

std::string read_text(const fs::path& path, std::int64_t max_bytes) {
  std::string text = read_bytes(path, max_bytes);
  if (text.size() >= 2) {  // without a mark, the zero half of the first ASCII letter tells
    const bool big_endian = text.starts_with("\xFE\xFF") || text[0] == 0;
    if (big_endian || text.starts_with("\xFF\xFE") || text[1] == 0) {
      text = from_utf16(text, big_endian);
    }
  }
  while (text.starts_with("\uFEFF")) text.erase(0, 3);
  if (text.ends_with('\x1A')) text.pop_back();  // the end-of-file mark of DOS
  if (text.find('\0') != std::string::npos) {
    refuse("{} is not a text file in UTF-8 or UTF-16", path.string());
  }
  std::size_t kept = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '\r' && text[at + 1] == '\n') continue;
    text[kept++] = text[at] == '\r' ? '\n' : text[at];
  }
  text.resize(kept);
  return text;
}

fs::path temporary_for(const fs::path& path, const fs::path& folder) {
  std::random_device random;
  return (folder.empty() ? path.parent_path() : folder) /
         fmt::format(".torsamp-{:08x}{:08x}.tmp", random(), random());
}

void sync(const fs::path& path) {
  const int descriptor = open(path.empty() ? "." : path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) fail_to_write(path, errno);
  const int error = fsync(descriptor) == 0 ? 0 : errno;
  close(descriptor);
  if (error != 0 && error != EINVAL) fail_to_write(path, error);  // EINVAL: nothing to sync here
}

void replace_text(const fs::path& path, std::string_view text, const fs::path& scratch) {
  const fs::path temporary = temporary_for(path, scratch);
  std::ofstream file(temporary, std::ios::binary);
  file << text;
  file.close();
  if (file && std::rename(temporary.c_str(), path.c_str()) == 0) return;
  const int error = errno;
  unlink(temporary.c_str());
  fail_to_write(path, error);
}

bool is_transient(int error) {
  return error == ESTALE || error == EIO || error == ETIMEDOUT || error == EAGAIN || error == EINTR;
}

void fail_to_write(const fs::path& path, int error) { fail_on_file("write", path, error); }
void fail_to_read(const fs::path& path, int error) { fail_on_file("read", path, error); }

void retry_transient(const std::function<void()>& action) {
  constexpr std::chrono::milliseconds longest_pause(512);
  for (std::chrono::milliseconds pause(1);; pause *= 2) {
    try {
      return action();
    } catch (const FileError& error) {
      if (!error.transient() || pause > longest_pause) throw;
    }
    std::this_thread::sleep_for(pause);
  }
}

bool is_present(const fs::path& path) { return exists(status_with_retries(path)); }
bool is_folder(const fs::path& path) { return is_directory(status_with_retries(path)); }

std::vector<fs::path> entries_of(const fs::path& folder) {
  std::vector<fs::path> found;
  retry_transient([&] {
    found.clear();
    std::error_code error;
    for (fs::directory_iterator entry(folder, error), end; !error && entry != end;
         entry.increment(error)) {
      found.push_back(entry->path());
    }
    const bool absent =
        error == std::errc::no_such_file_or_directory || error == std::errc::not_a_directory;
    if (error && !absent) fail_to_read(folder, error.value());
  });
  return found;
}

}  // namespace torsamp::support
