#include "support/version.hpp"

namespace torsamp::support {

std::string_view program_version() { return TORSAMP_VERSION; }

}  // namespace torsamp::support
