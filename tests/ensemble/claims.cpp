#include "ensemble/claims/claims.hpp"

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
  Task first = TaskBoard::this_process(), second = TaskBoard::this_process();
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
  of_second.sweep();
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
  of_second.sweep();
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
