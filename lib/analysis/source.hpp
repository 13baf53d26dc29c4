#pragma once

#include <filesystem>
#include <map>
#include <memory>

#include "statistics/diagnostics/diagnostics.hpp"
#include "statistics/estimators/estimators.hpp"
#include "store/collection.hpp"

namespace torsamp::analysis {

/// The space that a table is about.
enum class Domain { angle, sphere, joint };

/// The selected replicas taken together, with all that their tables share.
class Pool {
 public:
  explicit Pool(const statistics::Selection& data)
      : batches(data), diagnostics(batches, *estimators(Domain::angle).space) {}

  const sampling::Description& description() const { return batches.data.description(); }
  statistics::Estimators& estimators(Domain domain, bool symmetrize = false);

  /// Whether counting agrees with the torques, and in the joint space with the forces too.
  bool is_balanced(Domain domain) const {
    return diagnostics.balance.passed() &&
           (domain != Domain::joint || diagnostics.force_balance.passed());
  }

 private:
  std::map<std::pair<Domain, bool>, statistics::Estimators> estimators_;

 public:
  const statistics::Batches batches;
  statistics::Diagnostics diagnostics;
};

/// Data that have been opened: those of an analysis, or of its reference.
class Source {
 public:
  Source(const std::vector<std::filesystem::path>& paths, bool skip);
  explicit Source(std::shared_ptr<const sampling::Dataset> dataset);

  const store::Collection* collection() const;

  /// Reads the data. The pool of whole replicas is kept for the next table with the same discard.
  std::shared_ptr<Pool> pool(const statistics::Cut& cut);

  /// The time that `--discard auto` leaves out, and the drift that all the data show.
  struct Settling {
    double time;
    statistics::Drift drift;
  };
  const Settling& settling();

  std::shared_ptr<const sampling::Dataset> data;
  bool skip_damaged = false;
  std::vector<std::string> notes, warnings;                   // those that belong to the data
  std::map<std::string, std::shared_ptr<Source>> references;  // by name, once opened

 private:
  std::optional<Settling> settling_;
  double kept_discard_ = 0;
  std::shared_ptr<Pool> kept_;
};

}  // namespace torsamp::analysis
