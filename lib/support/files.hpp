// Reading text as people save it, and replacing files so that a crash leaves the old or the new.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace torsamp::support {

/// A user's file as UTF-8 with plain line feeds, whether it has a byte-order mark, is UTF-16 or
/// ends its lines with CR. Refuses one that is missing, binary or over `max_bytes`.
std::string read_text(const std::filesystem::path& path, std::int64_t max_bytes);

/// A name in `folder` (by default that of `path`) that no other process, on any host, will use.
std::filesystem::path temporary_for(const std::filesystem::path& path,
                                    const std::filesystem::path& folder = {});

/// Waits until the file, or the folder's entries, are on disk.
void sync(const std::filesystem::path& path);

/// Replaces the file in one step, without waiting for the disk. The temporary file lies in
/// `scratch`, by default beside `path`.
void replace_text(const std::filesystem::path& path, std::string_view text,
                  const std::filesystem::path& scratch = {});

/// Whether errno's value is one that a shared file system gives for a moment: ESTALE when another
/// node has replaced the file, EIO or a time-out while a server fails over.
bool is_transient(int error);

/// The system could not read or write a file. This says nothing about what the file holds.
struct FileError : std::runtime_error {
  FileError(const std::string& message, int error) : runtime_error(message), code(error) {}
  bool transient() const { return is_transient(code); }
  int code;
};

/// These throw a FileError, "cannot write PATH: REASON", with the reason from errno's value.
[[noreturn]] void fail_to_write(const std::filesystem::path& path, int error);
[[noreturn]] void fail_to_read(const std::filesystem::path& path, int error);

/// Runs the action, and runs it again for about a second while it throws a transient FileError.
void retry_transient(const std::function<void()>& action);

/// These retry transient errors and throw others, so that no error passes for an absent file.
/// A folder that does not exist has no entries.
bool is_present(const std::filesystem::path& path);
bool is_folder(const std::filesystem::path& path);
std::vector<std::filesystem::path> entries_of(const std::filesystem::path& folder);

}  // namespace torsamp::support
