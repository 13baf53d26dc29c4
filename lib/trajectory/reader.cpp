#include "trajectory/reader.hpp"

#include <cerrno>
#include <cstring>
#include <fstream>

#include "support/error.hpp"
#include "trajectory/gsd_file.hpp"

namespace torsamp::trajectory {
namespace {

using namespace std::string_view_literals;

struct Foreign {
  std::string_view start, what;
};

constexpr std::array<Foreign, 7> foreign_files{{
    {"\x28\xb5\x2f\xfd"sv, "is compressed with zstd; unpack it, or use gzip"},
    {"\xfd\x37zXZ"sv, "is compressed with xz; unpack it, or use gzip"},
    {"BZh"sv, "is compressed with bzip2; unpack it, or use gzip"},
    {"\x89HDF"sv, "is an HDF5 file; results of torsamp are pooled by `torsamp merge`"},
    {"\xff\xfe"sv, "is UTF-16 text; save it as UTF-8"},
    {"\xfe\xff"sv, "is UTF-16 text; save it as UTF-8"},
    {"\xf6\xff\xff\xff\xff\xff\xff\xff"sv, "is a binary dump; convert it with LAMMPS's binary2txt"},
}};

}  // namespace

std::unique_ptr<Reader> open_reader(const std::filesystem::path& path, const Options& options,
                                    Notes& notes) {
  std::error_code error;
  const auto kind = status(path, error);
  if (error) support::refuse("{}: {}", path.string(), error.message());
  if (!is_regular_file(kind)) {
    support::refuse("{} is a directory, pipe or device; name the files themselves", path.string());
  }
  std::string start(8, ' ');
  {
    std::ifstream file(path, std::ios::binary);
    if (!file) support::refuse("{}: {}", path.string(), std::strerror(errno));
    file.read(start.data(), std::ssize(start));
  }
  if (start == gsd_magic) return open_gsd(path, options, notes);
  for (const auto& [magic, what] : foreign_files) {
    if (start.starts_with(magic)) support::refuse("{} {}", path.string(), what);
  }
  return open_dump(path, options, notes);
}

}  // namespace torsamp::trajectory
