#pragma once

#include "analysis/request.hpp"
#include "statistics/delta/reference.hpp"

namespace torsamp::analysis {

/// What the option `reference` names: the data themselves, exp(-V/kT), other data or a CSV file.
class ReferenceChoice {
 public:
  /// Refuses a reference that does not suit the data.
  ReferenceChoice(Source& source, const Request& request, Domain domain);

  /// Every grid whose cells are whole cells of both the data and the reference, ascending.
  std::vector<statistics::Resolution> common_grids() const;

  /// Refuses a grid that is not among those.
  statistics::Resolution checked(statistics::Resolution grid) const;

  /// Reads the reference, and adds to the table what is to be said of it. Other data are taken as
  /// they are, and so also test an assumed symmetry.
  statistics::Reference make(const Pool& pool, statistics::Estimators& estimators,
                             const std::vector<statistics::Resolution>& levels, Table& table) const;

 private:
  void check_other(const sampling::Description& description);

  std::string name_;
  Domain domain_;
  statistics::Resolution common_;
  std::shared_ptr<Source> other_;
};

}  // namespace torsamp::analysis
