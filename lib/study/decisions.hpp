// What is decided once, when a study begins. Decisions are comments in the resolved study, which is
// stored with the data. They are not part of its identity, so they never stand in a merge's way.
#pragma once

#include <optional>
#include <string>

#include "study/study.hpp"

namespace torsamp::study {

inline std::string decision_prefix(const std::string& name) { return "\n# decided " + name + ": "; }

inline void record_decision(Study& study, const std::string& name, const std::string& value) {
  study.resolved += decision_prefix(name) + value + "\n";
}

/// The value that was recorded in a resolved study, if there is one.
inline std::optional<std::string> decision(const std::string& resolved, const std::string& name) {
  const std::size_t found = resolved.find(decision_prefix(name));
  if (found == std::string::npos) return std::nullopt;
  const std::size_t first = found + decision_prefix(name).size();
  return resolved.substr(first, resolved.find('\n', first) - first);
}

}  // namespace torsamp::study
