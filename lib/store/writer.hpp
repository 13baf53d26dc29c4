#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <vector>

#include "sampling/description.hpp"
#include "store/replica.hpp"

namespace torsamp::store {

/// Writes a result file under a temporary name. Nothing appears at `path` before commit(), and a
/// writer that is destroyed without it leaves nothing behind.
class Writer {
 public:
  /// The temporary file lies in `scratch`, by default beside `path`.
  Writer(const std::filesystem::path& path, const sampling::Description& description,
         const std::vector<Plan>& plans = {}, const std::filesystem::path& scratch = {});
  ~Writer();

  void add(const ReplicaHeader& header, const std::vector<sampling::Block>& blocks,
           const Arrays& state = {});

  /// The same, asking for one block at a time, in order.
  void add(const ReplicaHeader& header, std::size_t blocks,
           const std::function<sampling::Block(std::size_t)>& block, const Arrays& state);

  /// Syncs the file and renames it, replacing what is at `path`.
  void commit();

  /// The same, but leaves a file that is at `path` alone, and then returns false.
  bool commit_if_new();

 private:
  struct File;
  std::unique_ptr<File> file_;
};

}  // namespace torsamp::store
