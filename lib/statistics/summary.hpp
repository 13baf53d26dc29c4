// Forwards to analysis::Analysis.
#pragma once

#include "analysis/analysis.hpp"
#include "statistics/samples/selection.hpp"

namespace torsamp::statistics {

struct Summary {
  analysis::Table remarks;
};

inline Summary summary(const Selection& data) {
  const std::shared_ptr<const sampling::Dataset> unowned(std::shared_ptr<int>(), &data.dataset());
  Summary found{analysis::Analysis(unowned).table("summary")};
  for (const auto& text : data.description().warnings) std::erase(found.remarks.warnings, text);
  return found;
}

}  // namespace torsamp::statistics
