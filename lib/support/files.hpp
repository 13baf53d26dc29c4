// Reading text as people save it, and replacing files so that a crash leaves the old or the new.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace torsamp::support {

/// A user's file as UTF-8 with plain line feeds, whether it has a byte-order mark, is UTF-16 or
/// ends its lines with CR. Refuses one that is missing, binary or over `max_bytes`.
std::string read_text(const std::filesystem::path& path, std::int64_t max_bytes);

/// A name in `folder` (by default that of `path`) that no other process, on any host, will use.
std::filesystem::path temporary_for(const std::filesystem::path& path,
                                    const std::filesystem::path& folder = {});

/// Waits until the file, or the folder's entries, are on disk.
void sync(const std::filesystem::path& path);

/// Replaces the file in one step, without waiting for the disk.
void replace_text(const std::filesystem::path& path, std::string_view text);

/// "cannot write PATH: REASON", with the reason from errno's value.
[[noreturn]] void fail_to_write(const std::filesystem::path& path, int error);

}  // namespace torsamp::support
