#pragma once

#include <filesystem>
#include <memory>

#include "analysis/table.hpp"
#include "store/collection.hpp"

namespace torsamp::analysis {

class Source;

/// Makes the tables of one set of replicas, for the commands and the library alike. It opens the
/// sources once, and keeps what its tables share. One thread may use it at a time.
class Analysis {
 public:
  explicit Analysis(const std::vector<std::filesystem::path>& sources, bool skip_damaged = false);
  explicit Analysis(std::shared_ptr<const sampling::Dataset> data);

  /// The table of the command with that name. Refuses a name or an option that it does not know.
  Table table(const std::string& name, const Options& options = {});

  /// The time that the option `discard` leaves out, which for `auto` takes a pass over the data.
  double discard(const Options& options);

  /// Lets the option `reference` name data that are open already.
  void add_reference(const std::string& name, const Analysis& other);

  const sampling::Dataset& data() const;

  /// Null for data in memory.
  const store::Collection* collection() const;

  /// What the sources lack. Every table's notes begin with these.
  const std::vector<std::string>& notes() const;

 private:
  std::shared_ptr<Source> source_;
};

/// For data without samples: that there are none yet, or that the replicas have blown up.
std::string why_empty(const store::Collection* sources);

}  // namespace torsamp::analysis
