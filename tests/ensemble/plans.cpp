#include <fmt/core.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <random>

#include "store/reader.hpp"
#include "store/run_directory.hpp"
#include "support/files.hpp"
#include "testing.hpp"

using namespace torsamp;

namespace {

sampling::Description study_with(const store::Plan& plan) {
  sampling::Description description;
  description.provenance = fmt::format("[sampling]\ntime = {}\n[ensemble]\nreplicas = {}\n",
                                       plan.samples, plan.replicas);
  return description;
}

// Extends the plan in a process of its own. Its exit status tells whether the plan then covers it.
pid_t start_task(const store::RunDirectory& directory, const store::Plan& plan) {
  const pid_t child = fork();
  if (child != 0) return child;
  try {
    const store::Plan found = directory.prepare(study_with(plan), plan);
    _exit(found.replicas >= plan.replicas && found.samples >= plan.samples ? 0 : 1);
  } catch (const std::exception& error) {
    fmt::print(stderr, "{}\n", error.what());
    _exit(2);
  }
}

}  // namespace

TEST_CASE("tasks that race to extend a plan leave the largest of each number") {
  const ScratchFolder folder;
  const store::RunDirectory directory(folder / "run");
  std::mt19937 random(1);
  store::Plan most{1, 1, 1, 10};
  directory.prepare(study_with(most), most);
  for (std::int64_t round = 1; round <= 12; ++round) {
    std::vector<pid_t> tasks;
    for (int k = 0; k < 6; ++k) {
      const auto draw = [&] { return 100 * round + static_cast<std::int64_t>(random() % 100); };
      const std::int64_t replicas = draw(), samples = draw();
      tasks.push_back(start_task(directory, {1, replicas, samples, 10 * samples}));
      most = {1, std::max(most.replicas, replicas), std::max(most.samples, samples),
              std::max(most.steps, 10 * samples)};
    }
    for (const pid_t task : tasks) {
      int status = -1;
      waitpid(task, &status, 0);
      CHECK(status == 0);
    }
    const store::Reader file(directory.study_file());
    REQUIRE(file.plans() == std::vector{most});
    CHECK(file.description().provenance == study_with(most).provenance);
    CHECK(support::read_text(directory.root() / "resolved.ini", 1000) ==
          study_with(most).provenance);
  }
  CHECK(std::filesystem::is_empty(directory.claims()));
}
