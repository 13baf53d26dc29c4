#include "trajectory/formats/raw_frame.hpp"

#include "support/text.hpp"

namespace torsamp::trajectory {

std::string name_types(const std::set<std::string>& types) {
  constexpr std::size_t most = 12;
  std::vector<std::string> quoted;
  for (const auto& type : types) {
    if (quoted.size() < most) quoted.push_back(support::quote(type));
  }
  if (types.size() > most) quoted.emplace_back("...");
  return (types.size() == 1 ? "type " : "types ") + support::join(quoted, ", ");
}

}  // namespace torsamp::trajectory
