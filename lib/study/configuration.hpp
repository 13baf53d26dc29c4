#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

namespace torsamp::study {

/// Positions and orientations, one row per particle: x, y, phi in two dimensions and
/// x, y, z, ux, uy, uz, with u of unit length, in three.
struct Configuration {
  int dimensions = 2;
  std::vector<double> values;  // row after row

  std::size_t columns() const { return dimensions == 2 ? 3 : 6; }
  std::size_t size() const { return values.size() / columns(); }
  const double* row(std::size_t particle) const { return &values[particle * columns()]; }

  /// The CRC-32 of the values.
  std::uint32_t checksum() const;

  bool operator==(const Configuration&) const = default;
};

/// Reads a CSV file that has those columns, in any order.
Configuration read_configuration(const std::filesystem::path& path, int dimensions);

}  // namespace torsamp::study
