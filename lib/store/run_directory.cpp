#include "store/run_directory.hpp"

#include <algorithm>

#include "store/reader.hpp"
#include "store/writer.hpp"
#include "support/files.hpp"
#include "support/text.hpp"

namespace torsamp::store {

namespace fs = std::filesystem;

fs::path RunDirectory::replica_file(std::int64_t index) const {
  return root_ / "replicas" / fmt::format("{:06}.h5", index);
}

bool RunDirectory::exists() const {
  std::error_code ignored;
  return is_directory(root_ / "replicas", ignored) || fs::exists(study_file(), ignored);
}

std::vector<fs::path> RunDirectory::files() const {
  std::vector<fs::path> found;
  if (is_directory(root_ / "replicas")) {
    for (const fs::path& path : fs::directory_iterator(root_ / "replicas")) {
      const bool hidden = path.filename().string().starts_with('.');
      if (path.extension() == ".h5" && !hidden) found.push_back(path);
    }
  }
  std::ranges::sort(found);
  found.erase(std::unique(found.begin(), found.end()), found.end());  // renamed while listed
  if (fs::exists(study_file())) found.insert(found.begin(), study_file());
  return found;
}

std::vector<fs::path> RunDirectory::files_or_refuse() const {
  auto found = files();
  if (!found.empty()) return found;
  std::vector<fs::path> near;
  for (const fs::path& path : fs::directory_iterator(root_)) {
    if (path.extension() == ".h5" || RunDirectory(path).exists()) near.push_back(path);
  }
  support::refuse("{} is not the directory of a run: it has no study.h5{}", root_.string(),
                  near.empty() ? "" : "; did you mean " + std::ranges::min(near).string() + "?");
}

void RunDirectory::check(const sampling::Description& description, const Plan& plan) const {
  std::error_code ignored;
  if (fs::exists(root_, ignored) && !is_directory(root_)) {
    support::refuse("--output: {} is a file, not a directory", root_.string());
  }
  if (!exists()) return;
  const auto all = fs::exists(study_file()) ? std::vector{study_file()} : files();
  if (all.empty()) return;
  try {
    const Reader known(all.front());
    auto found = differences(known.description(), description);
    const auto seed = known.plans().empty() ? plan.seed : known.plans()[0].seed;
    if (seed != plan.seed) {
      found.push_back(fmt::format("ensemble.seed ({} against {})", seed, plan.seed));
    }
    if (found.empty()) return;
    support::refuse("{} holds a study that differs in {}; give this one a directory of its own",
                    root_.string(), support::join(found, ", "));
  } catch (const Unreadable& error) {
    support::refuse("{}; move it away, and this command will make it anew", error.what());
  }
}

void RunDirectory::prepare(const sampling::Description& description, const Plan& plan) const {
  check(description, plan);
  for (const fs::path& folder : {root_, root_ / "replicas", claims(), tasks()}) {
    std::error_code error;
    create_directories(folder, error);
    if (error) support::fail_to_write(folder, error.value());
  }
  const bool first =
      !fs::exists(study_file()) && Writer(study_file(), description, {plan}).commit_if_new();
  if (!first) {
    check(description, plan);  // another task may have come first, with another study
    if (Reader(study_file()).plans() == std::vector{plan}) return;
    Writer(study_file(), description, {plan}).commit();
  }
  support::replace_text(root_ / "resolved.ini", description.provenance);
}

}  // namespace torsamp::store
