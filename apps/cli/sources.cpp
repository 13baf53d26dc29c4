#include "cli/sources.hpp"

#include <algorithm>
#include <set>

#include "support/error.hpp"

namespace torsamp::cli {

Option skip_damaged_option() {
  return {"skip-damaged", "", "go on without the files that are damaged"};
}

void warn_once(const std::string& text) {
  static std::set<std::string> told;
  if (told.insert(text).second) warn(text);
}

std::string why_empty(const store::Collection& sources) {
  const auto& headers = sources.headers();
  const auto blew_up = [](const store::ReplicaHeader& header) { return !header.failure.empty(); };
  const auto first = std::ranges::find_if(headers, blew_up);
  if (first == headers.end()) return "there are no samples yet; see `torsamp status`";
  return fmt::format("every replica {}has blown up, so there are no samples; replica {}: {}",
                     std::ranges::all_of(headers, blew_up) ? "" : "that got far enough to sample ",
                     first->id.index, first->failure);
}

std::unique_ptr<store::Collection> open_sources(const Arguments& arguments) {
  auto sources =
      std::make_unique<store::Collection>(arguments.operands(), arguments.has("skip-damaged"));
  for (const std::string& line : sources->notes()) note(line);
  for (const std::string& line : sources->warnings()) warn_once(line);
  if (sources->size() == 0) support::fail("{}", why_empty(*sources));
  return sources;
}

}  // namespace torsamp::cli
