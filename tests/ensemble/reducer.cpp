#include "ensemble/reducer/reducer.hpp"

#include <numeric>
#include <random>

#include "ensemble/ranks/worker.hpp"
#include "fakes.hpp"
#include "jobs.hpp"

using namespace torsamp;
using namespace torsamp::ensemble;
namespace fs = std::filesystem;

namespace {

// A reducer on rank 0, and real workers on ranks 1 and up, each of which acts only when told to.
struct Group {
  std::span<const Job> jobs;
  FakeClock clock;
  FakeLink::Queues queues;
  std::deque<FakeLink> links;
  std::deque<Worker> workers;
  std::vector<std::string> warnings;
  Observer observer{.warn = [this](const std::string& text) { warnings.push_back(text); }};
  std::unique_ptr<Reducer> reducer;

  Group(std::span<const Job> all, int size) : jobs(all) {
    std::vector<int> ranks(size);
    std::iota(ranks.begin(), ranks.end(), 1);
    links.emplace_back(queues, 0);
    for (const int rank : ranks)
      workers.emplace_back(jobs, links.emplace_back(queues, rank), 0, clock);
    std::vector<Share> shares;
    for (const Job& job : jobs) {
      std::vector<std::int64_t> replicas(job.range.size());
      std::iota(replicas.begin(), replicas.end(), job.range.first);
      shares.push_back({job, replicas});
    }
    reducer = std::make_unique<Reducer>(shares, ranks, links[0], clock, observer);
  }

  int size() const { return static_cast<int>(workers.size()); }
  Worker& worker(int rank) { return workers[rank - 1]; }

  void deliver_order(int rank) {
    if (auto order = links[rank].receive()) worker(rank).obey(std::move(*order));
  }

  void deliver_report(int rank) {
    if (auto report = links[0].receive_from(rank)) reducer->take(std::move(*report));
  }

  // Everyone acts once, and half a second passes for the workers, so that each of them reports.
  void round(double seconds = 0.5) {
    reducer->tend();
    clock.advance(seconds);
    for (int rank = 1; rank <= size(); ++rank) {
      deliver_order(rank);
      worker(rank).work([] {});
      deliver_report(rank);
    }
  }

  void rounds(int count, double seconds = 0.5) {
    for (int k = 0; k < count; ++k) round(seconds);
  }

  void run_to_the_end() {
    for (int k = 0; k < 100'000 && !reducer->done(); ++k) round(0);
    REQUIRE(reducer->done());
    rounds(2);
    for (const Worker& one : workers) CHECK(one.has_quit());
  }

  // The replicas that the ranks are being ordered to simulate, with their jobs.
  std::set<std::pair<std::size_t, std::int64_t>> orders() {
    std::set<std::pair<std::size_t, std::int64_t>> found;
    for (int rank = 1; rank <= size(); ++rank) {
      for (const Message& order : queues[{0, rank}]) {
        if (order.kind == Message::Kind::simulate) {
          found.emplace(order.job, order.checkpoint.header.id.index);
        }
      }
    }
    return found;
  }
};

std::vector<StoredReplica> all_stored(std::span<const Job> jobs) {
  std::vector<StoredReplica> found;
  for (const Job& job : jobs) {
    for (std::int64_t k = 0; k < job.plan.replicas; ++k) found.push_back(stored_replica(job, k));
  }
  return found;
}

bool is_tidy(const Job& job) {
  return fs::is_empty(job.directory.claims()) && fs::is_empty(job.directory.tasks());
}

const study::Overrides endless{{"sampling.time", "1e9"}};

}  // namespace

TEST_CASE("a reducer finishes every replica, and leaves nothing behind") {
  const ScratchFolder folder;
  const std::vector jobs{small_job(folder, "run")};
  Group group(jobs, 2);
  group.run_to_the_end();
  group.reducer->finish();
  for (const StoredReplica& replica : all_stored(jobs)) {
    CHECK(replica.samples == 45);
    CHECK(replica.steps == 25 + 450);
  }
  CHECK(is_tidy(jobs[0]));
  CHECK(group.warnings.empty());
}

TEST_CASE("the ranks that one point of a sweep leaves idle begin the next") {
  const ScratchFolder folder;
  const std::vector jobs{small_job(folder, "a", {{"ensemble.replicas", "2"}}),
                         small_job(folder, "b", {{"ensemble.replicas", "1"}}),
                         small_job(folder, "c"), small_job(folder, "d")};
  Group group(jobs, 4);
  group.reducer->tend();
  CHECK(group.orders() == decltype(group.orders()){{0, 0}, {0, 1}, {1, 0}, {2, 0}});
  CHECK(is_tidy(jobs[3]));  // a point costs the file system nothing until it is begun
}

TEST_CASE("checkpoints come every minute, and sooner while the run is young") {
  const ScratchFolder folder;
  const std::vector jobs{small_job(folder, "run", endless)};
  Group group(jobs, 1);
  std::vector<double> saved_at;
  for (std::int64_t steps = 0; group.clock.now() < 330;) {
    group.round(10);
    const std::int64_t now = stored_replica(jobs[0], 0).steps;
    if (std::exchange(steps, now) != now) saved_at.push_back(group.clock.now() - 10);
  }
  CHECK(saved_at == std::vector<double>{20, 40, 80, 140, 200, 260, 320});
}

TEST_CASE("the deadline saves every replica at the step that it had reached") {
  const ScratchFolder folder;
  std::vector jobs{small_job(folder, "run", endless)};
  jobs[0].deadline = 0.01;
  Group group(jobs, 3);
  group.rounds(20, 0);
  CHECK_FALSE(exists(jobs[0].directory.replica_file(0)));
  group.clock.advance(0.01);
  group.run_to_the_end();
  for (int k = 0; k < 5; ++k) CHECK((stored_replica(jobs[0], k).samples > 0) == (k < 3));
  CHECK(is_tidy(jobs[0]));
}

TEST_CASE("with a target, one rank advances several replicas in turn") {
  const ScratchFolder folder;
  std::vector jobs{small_job(folder, "run", {endless[0], {"ensemble.replicas", "20"}})};
  jobs[0].target_error = 1e-6;
  Group group(jobs, 1);
  group.rounds(3000, 0);
  std::ofstream(jobs[0].directory.target_file()) << "1e-7\n";
  group.clock.advance(1);
  group.run_to_the_end();

  const auto stored = all_stored(jobs);
  const auto [shortest, longest] =
      std::ranges::minmax(std::span(stored).first(16), {}, &StoredReplica::samples);
  CHECK(shortest.samples > 10);
  CHECK(longest.samples <= 2.5 * shortest.samples);  // a turn may overrun to the end of a block
  CHECK(stored[16].samples == 0);
}

TEST_CASE("an array's tasks together keep about sixteen replicas in turn") {
  const ScratchFolder folder;
  Job job = small_job(folder, "run", {{"ensemble.replicas", "1000"}});
  CHECK(Turns(job, 1000, 1).most_open() == 1);
  job.target_error = 1e-6;
  CHECK(Turns(job, 1000, 1).most_open() == 16);
  CHECK(Turns(job, 500, 1).most_open() == 8);
  CHECK(Turns(job, 10, 1).most_open() == 4);
  CHECK(Turns(job, 1000, 1).end_of_turn(0) == 2);  // as long as the equilibration
  CHECK(Turns(job, 1000, 1).end_of_turn(1000) == 1250);
  CHECK(Turns(job, 1000, 16).end_of_turn(1000) > job.plan.samples);
}

TEST_CASE("a target stops only its own point of a sweep") {
  const ScratchFolder folder;
  std::vector jobs{small_job(folder, "a", endless), small_job(folder, "b")};
  jobs[0].target_error = jobs[1].target_error = 1e-6;
  Group group(jobs, 2);
  group.rounds(30, 0);
  std::ofstream(jobs[0].directory.target_file()) << "1e-7\n";
  group.clock.advance(1);
  group.run_to_the_end();
  CHECK(stored_replica(jobs[0], 0).samples > 0);
  CHECK(stored_replica(jobs[1], 4).samples == 45);
}

TEST_CASE("a lost claim stops the group, saves the rest, and is no failure") {
  const ScratchFolder folder;
  const std::vector jobs{small_job(folder, "run", endless)};
  Group group(jobs, 2);
  group.rounds(20, 0);
  const fs::path claim = jobs[0].directory.claims() / "1";
  fs::rename(fs::directory_iterator(claim)->path(), claim / "successor");
  group.rounds(5);
  group.run_to_the_end();
  CHECK(group.reducer->lost_a_claim());
  CHECK_NOTHROW(group.reducer->finish());
  REQUIRE(group.warnings.size() == 1);
  CHECK_THAT(group.warnings[0], says("took replica 1 over"));
  CHECK(stored_replica(jobs[0], 0).samples > 0);
  CHECK(stored_replica(jobs[0], 1).samples == 0);
  CHECK(exists(claim / "successor"));
}

TEST_CASE("a worker that breaks stops the group in good order") {
  const ScratchFolder folder;
  const std::vector jobs{small_job(folder, "run", endless)};
  Group group(jobs, 2);
  group.rounds(20, 0);
  group.workers[0].obey({Message::Kind::stop});
  group.workers[0].work([] {});
  Message& report = group.queues[{1, 0}].back();
  report.kind = Message::Kind::broke;
  report.checkpoint.header.failure = "out of memory";
  group.run_to_the_end();
  CHECK_THROWS_WITH(group.reducer->finish(), says("replica 1: out of memory"));
  CHECK(store::Reader(jobs[0].directory.replica_file(1)).headers()[0].failure.empty());
  CHECK(is_tidy(jobs[0]));
}

TEST_CASE("a damaged file is passed over, and reported when the others are done") {
  const ScratchFolder folder;
  const std::vector jobs{small_job(folder, "run")};
  std::ofstream(jobs[0].directory.replica_file(1)) << "no HDF5";
  Group group(jobs, 1);
  group.run_to_the_end();
  CHECK_THROWS_WITH(group.reducer->finish(), says("move it away"));
  CHECK(stored_replica(jobs[0], 4).samples == 45);
}

TEST_CASE("any order of messages, delays, stops and deaths gives the same files") {
  const ScratchFolder folder;
  const auto sweep = [&](const std::string& name) {
    return std::vector{small_job(folder, name + "/a", {{"ensemble.replicas", "3"}}),
                       small_job(folder, name + "/b",
                                 {{"ensemble.replicas", "2"}, {"dynamics.method", "brownian"}})};
  };
  const auto unbroken = sweep("unbroken");
  Group(unbroken, 1).run_to_the_end();

  int interruptions = 0;
  for (unsigned seed = 0; seed < 12; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    auto jobs = sweep(std::to_string(seed));
    for (bool whole = false; !whole;) {
      for (Job& job : jobs) job.target_error = random() % 2 ? std::optional(1e-9) : std::nullopt;
      Group group(jobs, 1 + static_cast<int>(random() % 4));
      bool stopped = false, killed = false;
      while (!group.reducer->done() && !killed) {
        const int rank = 1 + static_cast<int>(random() % group.size());
        const unsigned action = random() % 1000;
        if (action < 200) {
          group.deliver_order(rank);
        } else if (action < 450) {
          group.deliver_report(rank);
        } else if (action < 800) {
          group.worker(rank).work([&] { group.deliver_order(rank); });
        } else if (action < 970) {
          group.reducer->tend();
        } else if (action < 996) {
          group.clock.advance(std::exponential_distribution(1.0)(random));
        } else if (action < 998) {
          group.reducer->stop();
          stopped = true;
        } else {
          killed = true;  // whatever is in flight or pending is lost
        }
      }
      group.reducer->finish();
      CHECK(group.warnings.empty());
      whole = !stopped && !killed;
      interruptions += whole ? 0 : 1;
    }
    REQUIRE(all_stored(jobs) == all_stored(unbroken));
  }
  CHECK(interruptions >= 12);
}
