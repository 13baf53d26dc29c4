#include "ensemble/reducer/pending_checkpoint.hpp"

#include "ensemble/reducer/patience.hpp"
#include "fakes.hpp"
#include "jobs.hpp"
#include "support/files.hpp"

using namespace torsamp;
using namespace torsamp::ensemble;

namespace {

struct OneReplica {
  ScratchFolder folder;
  Job job = small_job(folder, "run");
  FakeClock clock;
  std::vector<std::int64_t> ends_seen;

  PendingCheckpoint open() {
    return {job, 2, clock, [&](const sampling::Block& block) { ends_seen.push_back(block.end); }};
  }

  // A report of the samples from `begin` to `end`, with a state that tells which report it was.
  Checkpoint report(std::int64_t begin, std::int64_t end) const {
    sampling::Block block(job.description.layout, begin);
    block.end = end;
    block.samples = end - begin;
    block.orientations = block["count"][0] = 4.0 * block.samples;
    return {{{job.plan.seed, 2}, end, 10 * end}, {{"step", {10.0 * end}}}, {block}};
  }

  void add_ten_blocks(PendingCheckpoint& pending) const {
    for (std::int64_t k = 0; k < 10; ++k) pending.add(report(k, k + 1));
  }
};

}  // namespace

TEST_CASE_METHOD(OneReplica, "a block that grows replaces itself, in memory and in the file") {
  auto pending = open();
  add_ten_blocks(pending);
  pending.add(report(10, 12));
  pending.add(report(10, 15));
  pending.commit({});
  CHECK(pending.starting_point().blocks == report(10, 15).blocks);
  pending.add(report(10, 20));
  pending.add(report(20, 21));
  pending.commit({});

  const Checkpoint start = open().starting_point();
  CHECK(ends_seen == std::vector<std::int64_t>{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 20, 21});
  CHECK(start.blocks == report(20, 21).blocks);
  CHECK(start.state == report(20, 21).state);
  CHECK(start.header.steps == 210);
}

TEST_CASE_METHOD(OneReplica, "a checkpoint is due when it has news and its file is old enough") {
  auto pending = open();
  clock.advance(100);
  pending.add({pending.header()});  // from a worker that was stopped before its first step
  CHECK_FALSE(pending.is_due(0));
  pending.add(report(0, 1));
  CHECK(pending.is_due(60));
  pending.commit({});
  pending.add(report(1, 2));
  clock.advance(59);
  CHECK_FALSE(pending.is_due(60));
  clock.advance(1);
  CHECK(pending.is_due(60));
}

TEST_CASE_METHOD(OneReplica, "large blocks are due before they fill the memory") {
  job = small_job(folder, "large", {{"sampling.bins", "100000"}});  // 2.4 MB a block
  auto pending = open();
  pending.add(report(0, 1));
  pending.add(report(1, 2));
  CHECK_FALSE(pending.is_due(60));
  pending.add(report(2, 3));
  CHECK(pending.is_due(60));
}

TEST_CASE_METHOD(OneReplica, "a blow-up is stored with the last sound state") {
  auto pending = open();
  pending.add(report(0, 1));
  pending.add({{.id = pending.header().id, .failure = "blew up"}});
  pending.commit({});
  const Checkpoint stored = open().starting_point();
  CHECK(stored.header.failure == "blew up");
  CHECK(stored.state == report(0, 1).state);
}

TEST_CASE_METHOD(OneReplica, "a commit that fails loses nothing, and can be repeated") {
  auto pending = open();
  pending.add(report(0, 1));
  pending.commit({});
  pending.add(report(1, 2));
  CHECK_THROWS_WITH(pending.commit(folder / "absent"), says("cannot write"));
  CHECK(stored_replica(job, 2).samples == 1);
  pending.commit({});
  CHECK(stored_replica(job, 2).blocks.size() == 2);
}

TEST_CASE_METHOD(OneReplica, "another replica's file is not taken for this one's") {
  auto pending = open();
  pending.add(report(0, 1));
  pending.commit({});
  copy(job.directory.replica_file(2), job.directory.replica_file(3));
  CHECK_THROWS_WITH(PendingCheckpoint(job, 3, clock, [](const auto&) {}), says("another"));
}

TEST_CASE("a transient fault is given half a minute, and a lasting one none") {
  FakeClock clock;
  Patience patience(clock);
  CHECK_THROWS(patience.attempt([] { support::fail_to_write("file", ENOSPC); }));

  const auto stale = [] { support::fail_to_write("file", ESTALE); };
  CHECK_FALSE(patience.attempt(stale));
  CHECK_FALSE(patience.attempt([] { FAIL("it was tried again too soon"); }));
  clock.advance(3600);  // the task is suspended
  CHECK_FALSE(patience.attempt(stale));
  clock.advance(1);
  CHECK(patience.attempt([] {}));

  const double began = clock.now();
  const auto keep_trying = [&] {
    while (!patience.attempt(stale) && clock.now() < began + 100) clock.advance(0.01);
  };
  CHECK_THROWS_WITH(keep_trying(), says("Stale"));
  CHECK(clock.now() - began == Approx(31).margin(2));
}
