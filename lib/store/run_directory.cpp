#include "store/run_directory.hpp"

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <fstream>
#include <random>
#include <thread>

#include "store/reader.hpp"
#include "store/writer.hpp"
#include "support/files.hpp"
#include "support/text.hpp"

namespace torsamp::store {
namespace {

namespace fs = std::filesystem;

StoredStudy study_in(const fs::path& path) {
  return retrying([&] {
    const Reader file(path);
    return StoredStudy{file.description(), file.plans().empty() ? Plan{} : file.plans()[0]};
  });
}

// Gives a key of one resolved study the value that it has in another.
void copy_key(const std::string& key, const std::string& from, std::string& to) {
  const std::string start = "\n" + key + " = ";
  const std::size_t source = from.find(start), target = to.find(start);
  if (source == std::string::npos || target == std::string::npos) return;
  to.replace(target, to.find('\n', target + 1) - target, from, source,
             from.find('\n', source + 1) - source);
}

// The right to replace the study's file, without file locks. A task makes a folder for its
// temporary file, removes the folders of all others, and only then reads the plan. Of two tasks
// that overlap, at least one thus loses its folder, cannot rename its file into place, and starts
// again. So no task replaces a plan that it has not read.
class PlanFence {
 public:
  explicit PlanFence(const fs::path& claims)
      : folder_(support::temporary_for({}, claims).replace_extension(".plan")) {
    std::error_code error;
    create_directory(folder_, error);
    if (error) support::fail_to_write(folder_, error.value());
  }
  PlanFence(const PlanFence&) = delete;
  PlanFence& operator=(const PlanFence&) = delete;
  ~PlanFence() {
    std::error_code ignored;
    remove_all(folder_, ignored);
  }

  /// Whether all other tasks' folders could be removed.
  bool shut_others_out() const {
    return std::ranges::all_of(support::entries_of(folder_.parent_path()), [&](const auto& other) {
      if (other.extension() != ".plan" || other == folder_) return true;
      std::error_code ignored;
      remove_all(other, ignored);
      return !support::is_present(other);
    });
  }

  const fs::path& folder() const { return folder_; }

 private:
  fs::path folder_;
};

// Does nothing if another task gets in the way.
void try_to_extend(const RunDirectory& directory, const std::string& provenance,
                   const Plan& plan) try {
  const PlanFence fence(directory.claims());
  if (!fence.shut_others_out()) return;
  auto [description, stored] = study_in(directory.study_file());
  if (plan.samples > stored.samples) copy_key("time", provenance, description.provenance);
  if (plan.replicas > stored.replicas) copy_key("replicas", provenance, description.provenance);
  support::replace_text(directory.root() / "resolved.ini", description.provenance, fence.folder());
  Writer(directory.study_file(), description, {covering_both(stored, plan)}, fence.folder())
      .commit();
} catch (const support::FileError& error) {
  if (error.code != ENOENT && !error.transient()) throw;
}

}  // namespace

Plan covering_both(const Plan& stored, const Plan& wanted) {
  return {wanted.seed, std::max(stored.replicas, wanted.replicas),
          std::max(stored.samples, wanted.samples), std::max(stored.steps, wanted.steps)};
}

fs::path RunDirectory::replica_file(std::int64_t index) const {
  return root_ / "replicas" / fmt::format("{:06}.h5", index);
}

bool RunDirectory::exists() const {
  if (root_.empty()) return false;
  return support::is_present(study_file()) || support::is_present(root_ / "replicas" / "");
}

std::optional<double> RunDirectory::reached_error() const {
  double bound = 0;
  return std::ifstream(target_file()) >> bound ? std::optional(bound) : std::nullopt;
}

std::vector<fs::path> RunDirectory::files() const {
  auto found = support::entries_of(root_ / "replicas");
  std::erase_if(found, [](const fs::path& path) {
    return path.extension() != ".h5" || path.filename().string().starts_with('.');
  });
  std::ranges::sort(found);
  found.erase(std::unique(found.begin(), found.end()), found.end());  // renamed while listed
  if (support::is_present(study_file())) found.insert(found.begin(), study_file());
  return found;
}

std::vector<fs::path> RunDirectory::files_or_refuse() const {
  auto found = files();
  if (!found.empty()) return found;
  std::vector<fs::path> near;
  for (const fs::path& path : fs::directory_iterator(root_)) {
    std::error_code ignored;  // such as a folder of someone else's
    if (path.extension() == ".h5" || fs::exists(path / "study.h5", ignored)) near.push_back(path);
  }
  support::refuse("{} is not the directory of a run: it has no study.h5{}", root_.string(),
                  near.empty() ? "" : "; did you mean " + std::ranges::min(near).string() + "?");
}

std::optional<StoredStudy> RunDirectory::stored_study() const try {
  if (root_.empty()) return std::nullopt;
  const auto all = support::is_present(study_file()) ? std::vector{study_file()} : files();
  return all.empty() ? std::nullopt : std::optional(study_in(all.front()));
} catch (const Unreadable& error) {
  support::refuse("{}; move it away, and this command will make it anew", error.what());
}

void RunDirectory::check(const sampling::Description& description, const Plan& plan) const {
  if (support::is_present(root_) && !support::is_folder(root_)) {
    support::refuse("--output: {} is a file, not a directory", root_.string());
  }
  const auto known = stored_study();
  if (!known) return;
  auto found = differences(known->description, description);
  if (known->plan != Plan{} && known->plan.seed != plan.seed) {
    found.push_back(fmt::format("ensemble.seed ({} against {})", known->plan.seed, plan.seed));
  }
  if (found.empty()) return;
  support::refuse(
      "{} holds a study that differs in {}; give this one a directory of its own, or go on with "
      "that one from the resolved.ini there",
      root_.string(), support::join(found, ", "));
}

void RunDirectory::create(const sampling::Description& description, const Plan& plan) const {
  support::retry_transient([&] {
    for (const fs::path& folder : {root_, root_ / "replicas", claims(), tasks()}) {
      std::error_code error;
      create_directories(folder, error);
      if (error) support::fail_to_write(folder, error.value());
    }
    if (!support::is_present(study_file())) {
      // The replicas' files remember the plan of a study whose own file was moved away.
      Plan whole = plan;
      for (const fs::path& path : files()) {
        try {
          whole = covering_both(study_in(path).plan, whole);
        } catch (const Unreadable&) {
          continue;  // the run names it
        }
      }
      if (!Writer(study_file(), description, {whole}).commit_if_new()) return;
      support::replace_text(root_ / "resolved.ini", description.provenance);
    }
  });
}

Plan RunDirectory::prepare(const sampling::Description& description, const Plan& plan) const {
  if (!support::is_present(study_file())) check(description, plan);
  create(description, plan);
  check(description, plan);  // another task may have come first, with another study

  // Tasks that keep shutting each other out pause for a random time, up to a second, which grows.
  constexpr int most_attempts = 100;
  std::random_device random;
  for (int attempt = 0; attempt < most_attempts; ++attempt) {
    const Plan stored = study_in(study_file()).plan;
    if (stored == covering_both(stored, plan)) return stored;
    try_to_extend(*this, description.provenance, plan);
    std::this_thread::sleep_for(
        std::chrono::milliseconds(random() % (1U << std::min(attempt, 10))));
  }
  support::fail("cannot extend the plan in {}; try again", study_file().string());
}

}  // namespace torsamp::store
