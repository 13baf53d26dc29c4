#include "study/configuration.hpp"

#include <zlib.h>

#include <cmath>

#include "support/csv.hpp"
#include "support/error.hpp"
#include "support/limits.hpp"

namespace torsamp::study {

std::uint32_t Configuration::checksum() const {
  return crc32_z(0, reinterpret_cast<const Bytef*>(values.data()), values.size() * sizeof(double));
}

Configuration read_configuration(const std::filesystem::path& path, int dimensions) {
  using Names = std::vector<std::string>;
  const support::Csv csv(path);
  const Names names =
      dimensions == 2 ? Names{"x", "y", "phi"} : Names{"x", "y", "z", "ux", "uy", "uz"};
  Configuration configuration{dimensions, {}};
  for (std::size_t k = 0; k < names.size(); ++k) {
    const auto column = csv.column(names[k]);
    if (std::ssize(column) > support::max_particles) {
      support::refuse("{}: {} particles are over the limit of {}", path.string(), column.size(),
                      support::max_particles);
    }
    configuration.values.resize(column.size() * names.size());
    for (std::size_t i = 0; i < column.size(); ++i) {
      configuration.values[i * names.size() + k] = column[i];
    }
  }
  for (std::size_t i = 0; dimensions == 3 && i < configuration.size(); ++i) {
    double* u = &configuration.values[6 * i + 3];
    const double length = std::hypot(u[0], u[1], u[2]);
    if (!std::isnormal(length)) support::refuse("{}: ux, uy, uz give no direction", csv.place(i));
    for (int axis = 0; axis < 3; ++axis) u[axis] /= length;
  }
  return configuration;
}

}  // namespace torsamp::study
