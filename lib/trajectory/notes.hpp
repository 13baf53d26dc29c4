#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <string>
#include <vector>

namespace torsamp::trajectory {

/// "about 30 %". Trajectories of one kind get the same words, and so share a warning.
inline std::string rough_share(double share) {
  const long tenths = std::lround(10 * std::min(share, 1.0));
  return tenths == 0 ? "a few per cent" : fmt::format("about {} %", 10 * tenths);
}

/// What the user is told, each line once and in the order in which it came up. A note says what was
/// found or done. A warning is a doubt about the answer, which the result keeps. It names no file,
/// so that many trajectories can share it.
class Notes {
 public:
  void note(const std::string& text) { add("note: " + text); }

  /// A note that already has its prefix.
  void add(const std::string& line) {
    if (!line.empty() && seen_.insert(line).second) text_ += line + "\n";
  }

  void warn(const std::string& text) {
    if (std::ranges::find(warnings_, text) == warnings_.end()) warnings_.push_back(text);
  }

  /// The notes alone.
  const std::string& text() const { return text_; }
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  std::set<std::string> seen_;
  std::string text_;
  std::vector<std::string> warnings_;
};

}  // namespace torsamp::trajectory
