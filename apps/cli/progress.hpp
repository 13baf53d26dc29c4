#pragma once

#include <optional>
#include <string>

#include "ensemble/observer.hpp"

namespace torsamp::cli {

/// Progress on standard error: a bar on a terminal, ever sparser lines in a log.
class ProgressDisplay {
 public:
  ProgressDisplay();

  /// Ends with the last progress shown.
  ~ProgressDisplay();

  void show(const ensemble::Progress& progress);

  /// Makes room for another line.
  void clear() const;

 private:
  bool terminal_;
  double began_, next_line_;
  std::optional<ensemble::Progress> last_;
};

}  // namespace torsamp::cli
