#include "cli/sources.hpp"

#include "analysis/analysis.hpp"
#include "support/error.hpp"

namespace torsamp::cli {

Option skip_damaged_option() {
  return {"skip-damaged", "", "go on without the files that are damaged"};
}

std::unique_ptr<store::Collection> open_sources(const Arguments& arguments) {
  auto sources =
      std::make_unique<store::Collection>(arguments.operands(), arguments.has("skip-damaged"));
  for (const std::string& line : sources->notes()) note(line);
  for (const std::string& line : sources->warnings()) warn(line);
  if (sources->size() == 0) support::fail("{}", analysis::why_empty(sources.get()));
  return sources;
}

}  // namespace torsamp::cli
