#pragma once

#include <set>
#include <string>
#include <vector>

namespace torsamp::trajectory {

/// Lines for the user, each once, in the order in which they came up.
class Notes {
 public:
  void note(const std::string& text) { add("note: " + text); }
  void warn(const std::string& text) { add("warning: " + text); }

  /// A line that already has its prefix.
  void add(const std::string& line) {
    if (!line.empty() && seen_.insert(line).second) text_ += line + "\n";
  }

  const std::string& text() const { return text_; }

 private:
  std::set<std::string> seen_;
  std::string text_;
};

}  // namespace torsamp::trajectory
