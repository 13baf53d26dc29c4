#include "trajectory/formats/format.hpp"

#include <cerrno>
#include <cstring>
#include <fstream>

#include "support/error.hpp"
#include "trajectory/formats/gsd_file.hpp"

namespace torsamp::trajectory {

OpenFormat open_dump, open_gsd;

namespace {

using namespace std::string_view_literals;

// Files that begin with these bytes are opened, or refused with the advice.
struct Format {
  std::string_view start, advice;
  OpenFormat* open = nullptr;
};

constexpr std::string_view binary_dump =
    "is a binary LAMMPS dump; convert it with LAMMPS's tool binary2txt, or dump to a file whose "
    "name does not end in .bin";

constexpr std::string_view molecular = "is a molecular trajectory for MDAnalysis; give --topology";

constexpr auto formats = std::to_array<Format>({
    {gsd_magic, "", open_gsd},
    {"\x28\xb5\x2f\xfd"sv, "is compressed with zstd; unpack it, or use gzip"},
    {"\xfd\x37zXZ"sv, "is compressed with xz; unpack it, or use gzip"},
    {"BZh"sv, "is compressed with bzip2; unpack it, or use gzip"},
    {"\x89HDF"sv, "is an HDF5 file; results of torsamp are pooled by `torsamp merge`"},
    {"\xff\xfe"sv, "is UTF-16 text; save it as UTF-8"},
    {"\xfe\xff"sv, "is UTF-16 text; save it as UTF-8"},
    {"\xf6\xff\xff\xff\xff\xff\xff\xff"sv, binary_dump},
    {"\xf8\xff\xff\xff\xff\xff\xff\xff"sv, binary_dump},
    {"\0\0\x07\xc9"sv, molecular},  // TRR
    {"\0\0\x07\xcb"sv, molecular},  // XTC
    {"T\0\0\0CORD"sv, molecular},   // DCD
    {"CDF"sv, molecular},           // NetCDF
    {"", "", open_dump},
});

}  // namespace

std::unique_ptr<FormatReader> open_reader(const std::filesystem::path& path,
                                          const ReadRequest& request) {
  std::error_code error;
  const auto kind = status(path, error);
  if (error) support::refuse("{}: {}", path.string(), error.message());
  if (!is_regular_file(kind)) {
    support::refuse("{} is a directory, pipe or device; name the files themselves", path.string());
  }
  std::string start(16, ' ');
  {
    std::ifstream file(path, std::ios::binary);
    if (!file) support::refuse("{}: {}", path.string(), std::strerror(errno));
    file.read(start.data(), std::ssize(start));
  }
  const auto format =
      std::ranges::find_if(formats, [&](auto& f) { return start.starts_with(f.start); });
  // Older binary dumps have no mark, but begin with the step and the count of atoms in 64 bits.
  if (format->start.empty() && start.substr(6, 2) == "\0\0"sv && start.ends_with("\0\0\0\0"sv) &&
      start.substr(8, 4) != "\0\0\0\0"sv) {
    support::refuse("{} {}", path.string(), binary_dump);
  }
  if (format->open == nullptr) support::refuse("{} {}", path.string(), format->advice);
  return format->open(path, request);
}

}  // namespace torsamp::trajectory
