#pragma once

#include <filesystem>
#include <optional>
#include <utility>
#include <vector>

#include "sampling/description.hpp"
#include "store/replica.hpp"

namespace torsamp::store {

/// The plan that has the larger of each number, and the seed of `wanted`.
Plan covering_both(const Plan& stored, const Plan& wanted);

/// What a directory says of the study that was begun in it.
struct StoredStudy {
  sampling::Description description;
  Plan plan;
};

/// Where a run keeps what. All tasks of a job array share one.
class RunDirectory {
 public:
  explicit RunDirectory(std::filesystem::path root) : root_(std::move(root)) {}

  const std::filesystem::path& root() const { return root_; }
  std::filesystem::path study_file() const { return root_ / "study.h5"; }
  std::filesystem::path replica_file(std::int64_t index) const;
  std::filesystem::path claims() const { return root_ / "claims"; }
  std::filesystem::path tasks() const { return root_ / "tasks"; }
  std::filesystem::path target_file() const { return root_ / "target-reached"; }
  std::filesystem::path summaries_file() const { return root_ / "error-cache"; }

  bool exists() const;

  /// What target_file() holds: the bound on the error at which the study was stopped. Nothing if
  /// it was not, or if the file cannot be read just now.
  std::optional<double> reached_error() const;

  /// The study's file, if it is there, and every replica's.
  std::vector<std::filesystem::path> files() const;

  /// The same, for a directory that should be a run's: refuses if there is none.
  std::vector<std::filesystem::path> files_or_refuse() const;

  /// From the study's file or, if that is gone, a replica's. Nothing if no study was begun.
  std::optional<StoredStudy> stored_study() const;

  /// Refuses if the directory holds another study, naming the keys that differ. Changes nothing.
  void check(const sampling::Description& description, const Plan& plan) const;

  /// Makes the directory and its study's file, unless they exist. Of tasks that race, one wins.
  void create(const sampling::Description& description, const Plan& plan) const;

  /// Makes the directory or checks it, and lets its plan grow to cover `plan`. A plan never
  /// shrinks, however tasks race or die. Returns the directory's plan.
  Plan prepare(const sampling::Description& description, const Plan& plan) const;

 private:
  std::filesystem::path root_;
};

}  // namespace torsamp::store
