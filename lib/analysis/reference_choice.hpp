#pragma once

#include "analysis/request.hpp"
#include "statistics/delta/reference.hpp"

namespace torsamp::analysis {

/// What the option `reference` names: the data themselves, exp(-V/kT), other data or a CSV file.
class ReferenceChoice {
 public:
  /// Refuses a reference that does not suit the data.
  ReferenceChoice(Source& source, const Request& request, Domain domain);

  /// The finest grid whose bins are whole bins of both the data and the reference.
  const sampling::Grid& common_grid() const { return common_; }

  /// Refuses a count that does not divide that grid.
  statistics::Resolution resolution(int bins) const;

  /// Reads the reference, and adds to the table what is to be said of it.
  statistics::Reference make(Pool& pool, const std::vector<statistics::Resolution>& levels,
                             Table& table) const;

 private:
  void check_other(const sampling::Layout& ours);

  std::string name_;
  Domain domain_;
  sampling::Grid common_;
  std::shared_ptr<Source> other_;
};

}  // namespace torsamp::analysis
