#include "ensemble/claims/claims.hpp"

#include "ensemble/claims/backlog.hpp"
#include "ensemble/claims/watch_duty.hpp"
#include "fakes.hpp"
#include "store/writer.hpp"
#include "testing.hpp"

using namespace torsamp;
using namespace torsamp::ensemble;
namespace fs = std::filesystem;

namespace {

struct TwoRuns {
  ScratchFolder folder;
  store::RunDirectory directory{folder / "run"};
  TaskBoard board{directory};
  Task first = TaskBoard::this_process({0, 9}), second = TaskBoard::this_process({0, 9});
  Claims of_first{directory, board, first.name}, of_second{directory, board, second.name};

  TwoRuns() {
    directory.prepare({}, {});
    board.post(first);
    board.post(second);
  }
};

}  // namespace

TEST_CASE_METHOD(TwoRuns, "a live run keeps its replica until it lets go") {
  CHECK(of_first.take(7));
  CHECK_FALSE(of_second.take(7));
  CHECK(of_second.take(8));
  of_second.release(7);
  of_second.sweep({0, 9});
  CHECK(of_first.holds(7));
  of_first.release(7);
  CHECK(of_second.take(7));
}

TEST_CASE_METHOD(TwoRuns, "the claim of a process that is gone is taken at once") {
  REQUIRE(of_first.take(7));
  REQUIRE(of_first.take(8));
  ++first.pid_start;  // its number now belongs to another process
  board.post(first);
  CHECK(of_second.take(7));
  of_second.release(7);
  of_second.sweep({0, 9});
  CHECK(fs::is_empty(directory.claims()));
}

TEST_CASE_METHOD(TwoRuns, "a silent run on another host loses its replica, and cannot write it") {
  first.machine = "elsewhere";
  first.pid_start = 0;
  board.post(first);
  REQUIRE(of_first.take(7));
  store::Writer late(directory.replica_file(7), {}, {}, of_first.scratch(7));
  CHECK_FALSE(of_second.take(7));

  fs::last_write_time(directory.tasks() / first.name,
                      fs::file_time_type::clock::now() - std::chrono::duration<int>(31));
  CHECK(of_second.take(7));
  CHECK_THROWS_WITH(late.commit(), says("cannot write"));
  CHECK_FALSE(exists(directory.replica_file(7)));
  of_first.release(7);
  CHECK(of_second.holds(7));
}

TEST_CASE_METHOD(TwoRuns, "a sweep leaves a silent run its replicas, until it has none") {
  const auto fall_silent = [&] {
    fs::last_write_time(directory.tasks() / first.name,
                        fs::file_time_type::clock::now() - std::chrono::duration<int>(31));
  };
  REQUIRE(of_first.take(7));
  fall_silent();
  of_second.sweep({0, 9});
  CHECK(of_first.holds(7));
  CHECK(board.read(first.name).value_or(Task{}).life == Life::silent);

  REQUIRE(of_second.take(7));
  of_second.sweep({0, 9});
  CHECK_FALSE(board.read(first.name));
  CHECK(of_second.holds(7));
}

TEST_CASE_METHOD(TwoRuns, "a heartbeat that cannot be read costs no claim") {
  REQUIRE(of_first.take(7));
  const fs::path heartbeat = directory.tasks() / first.name;
  fs::resize_file(heartbeat, 0);
  CHECK_FALSE(of_second.take(7));
  fs::remove(heartbeat);
  fs::create_directory(heartbeat);
  CHECK_THROWS_WITH(of_second.take(7), says("cannot read"));
  CHECK(of_first.holds(7));
}

TEST_CASE_METHOD(TwoRuns, "one task at a time watches the study, and tells the others its error") {
  FakeClock clock;
  std::optional<WatchDuty> early(std::in_place, directory, Range{0, 4}, clock);
  WatchDuty late(directory, {5, 9}, clock);
  REQUIRE(early->try_to_hold());
  early->publish(0.25);
  clock.advance(2);
  CHECK_FALSE(late.try_to_hold());
  CHECK(late.published() == 0.25);
  CHECK(early->try_to_hold());
  early.reset();
  CHECK(late.try_to_hold());
}

TEST_CASE_METHOD(TwoRuns, "a backlog waits for a held replica until its holder proves to work") {
  FakeClock clock;
  REQUIRE(of_first.take(1));
  Backlog backlog(of_second, {0, 1, 2}, clock);
  CHECK(backlog.next() == 0);
  CHECK(backlog.next() == 2);
  for (int beats = 0; beats <= 4; ++beats) {
    CHECK(backlog.may_yield_more());
    ++first.beat;
    board.post(first);
    clock.advance(1);
    CHECK_FALSE(backlog.next());
  }
  CHECK_FALSE(backlog.may_yield_more());
  CHECK(backlog.held_elsewhere().at(first.label) == std::vector<std::int64_t>{1});
  of_first.release(1);
  clock.advance(1);
  CHECK(backlog.next() == 1);
}
