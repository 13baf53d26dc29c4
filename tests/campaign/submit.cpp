#include "campaign/submit.hpp"

#include <random>

#include "testing.hpp"

using namespace torsamp::campaign;

TEST_CASE("the tasks to submit are those with a replica that nothing else will finish") {
  std::mt19937 random(1);
  const auto up_to = [&](std::int64_t most) {
    return 1 + static_cast<std::int64_t>(random()) % most;
  };
  const auto some_shares = [&] {
    const std::int64_t replicas = up_to(40);
    return Shares{replicas, up_to(replicas)};
  };
  const auto runs = [](const Shares& shares, std::int64_t task, std::int64_t replica) {
    return task * shares.replicas / shares.tasks <= replica &&
           replica <= (task + 1) * shares.replicas / shares.tasks - 1;  // as in the task's script
  };
  for (int trial = 0; trial < 500; ++trial) {
    const Shares shares = some_shares();
    QueuedJob job{.sampling_time = static_cast<double>(up_to(3)), .shares = some_shares()};
    for (std::int64_t task = 0; task < job.shares.tasks; ++task) {
      if (up_to(2) == 1) job.tasks.push_back(task);
    }
    std::vector<std::int64_t> unfinished;
    Tasks expected;
    for (std::int64_t replica = 0; replica < shares.replicas; ++replica) {
      if (up_to(3) == 1) continue;
      unfinished.push_back(replica);
      bool queued = false;
      for (const std::int64_t task : job.tasks) queued |= runs(job.shares, task, replica);
      if (queued && job.sampling_time >= 2) continue;
      for (std::int64_t task = 0; task < shares.tasks; ++task) {
        if (runs(shares, task, replica)) expected.insert(task);
      }
    }
    REQUIRE(tasks_to_submit(shares, unfinished, {job}, 2) == expected);
  }
}

TEST_CASE("sbatch's options are understood in each of their forms") {
  for (const Words& words : {Words{"--array=1-5:2,8%3"}, Words{"--array", "1,3,5,8%3"},
                             Words{"-a1-6:2,8%3"}, Words{"-a", "8,1-5:2%3"}}) {
    const SbatchOptions options = read_sbatch_options(words, 9);
    CHECK(options.only_tasks == Tasks{1, 3, 5, 8});
    CHECK(options.throttle == 3);
    CHECK(options.for_array.empty());
  }
  const SbatchOptions options =
      read_sbatch_options({"-N", "2", "-t", "9", "--ntasks-per-node=4", "-H", "--cluster=b",
                           "--cluster-constraint=c", "--nodelist=n[1-2]", "-dsingleton"},
                          1);
  CHECK(options.for_array.size() == 8);
  CHECK(options.for_merge == Words{"-t", "9", "--cluster-constraint=c"});
  CHECK(options.clusters == "b");
  CHECK(options.dependency == "singleton");
  CHECK_THROWS_WITH(read_sbatch_options({"--array"}, 1), says("needs a value"));
}

TEST_CASE("a word that sbatch would take for the script is refused") {
  for (const char* whole :
       {"-t10", "-Ht10", "-H", "-vv", "--time=10", "--hold", "--exclus", "--nice"}) {
    CHECK_THROWS_WITH(read_sbatch_options({whole, "foo"}, 1), says("'foo' behind -- is not"));
  }
  for (const char* open : {"-J", "-HJ", "--job-name", "--exclude", "--wait-all-nodes"}) {
    CHECK(read_sbatch_options({open, "foo"}, 1).for_array == Words{open, "foo"});
  }
}

TEST_CASE("what release 1.0 submitted can be read") {
  const Shares shares =
      shares_in("#!/bin/bash\n#SBATCH --ntasks=4\n\nreplicas=12 tasks=5\nrun=(").value_or(Shares{});
  CHECK(shares.replicas == 12);
  CHECK(shares.tasks == 5);
  CHECK(sampling_time_in("[dynamics]\nthermostat-time = 1\n\n[sampling]\ntime = 1e+05\n") == 1e5);
}
