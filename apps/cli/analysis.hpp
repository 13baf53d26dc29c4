// What the commands that print statistics have in common.
#pragma once

#include <memory>

#include "cli/table.hpp"
#include "statistics/delta.hpp"
#include "statistics/profile.hpp"
#include "store/collection.hpp"

namespace torsamp::cli {

/// The command's own options, then --discard, --skip-damaged and --format.
std::vector<Option> analysis_options(std::vector<Option> own);

Option bins_option();
Option bin_size_option();
Option reference_option();

/// With --discard.
statistics::Cut cut_of(const Arguments& arguments);

/// The counts that --bins or --bin-size list; none if neither is given.
std::vector<int> bin_counts(const Arguments& arguments, const sampling::Grid& finest);

/// The same, where only one makes sense.
std::optional<int> bin_count(const Arguments& arguments, const sampling::Grid& finest);

/// What --reference names.
struct OpenReference {
  explicit OpenReference(const Arguments& arguments);

  statistics::ReferenceChoice choice;
  std::unique_ptr<store::Collection> data;  // if the choice points to some
};

void tell(const statistics::Remarks& remarks);

/// The angles, then each curve with its _se.
Table table_of(const statistics::Profile& profile);

}  // namespace torsamp::cli
