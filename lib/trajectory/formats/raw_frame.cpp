#include "trajectory/formats/raw_frame.hpp"

#include "support/text.hpp"

namespace torsamp::trajectory {

std::string quote_some(const std::set<std::string>& names) {
  constexpr std::size_t most = 12;
  std::vector<std::string> quoted;
  for (const auto& name : names) {
    if (quoted.size() < most) quoted.push_back(support::quote(name));
  }
  if (names.size() > most) quoted.emplace_back("...");
  return support::join(quoted, ", ");
}

}  // namespace torsamp::trajectory
