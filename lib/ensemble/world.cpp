#include "ensemble/world.hpp"

#include <boost/mpi/collectives/all_reduce.hpp>
#include <boost/mpi/collectives/broadcast.hpp>
#include <boost/mpi/environment.hpp>
#include <boost/serialization/string.hpp>
#include <boost/serialization/vector.hpp>
#include <chrono>
#include <cstdlib>
#include <thread>

#include "support/error.hpp"

namespace torsamp::ensemble {
namespace {

// A rank in a blocking call spins at full speed, on a core that a working rank may share.
void sleep_at_barrier(const std::function<void()>& meanwhile = {}) {
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(MPI_COMM_WORLD, &request);
  int done = 0;
  while (MPI_Test(&request, &done, MPI_STATUS_IGNORE) == MPI_SUCCESS && done == 0) {
    if (meanwhile) meanwhile();
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
}

}  // namespace

struct World::Mpi {
  boost::mpi::environment environment{boost::mpi::threading::funneled, false};
  boost::mpi::communicator ranks;
};

World::World(bool use_mpi) {
  if (!use_mpi || !is_launched()) return;
  mpi_ = std::make_unique<Mpi>();
  rank_ = mpi_->ranks.rank();
  size_ = mpi_->ranks.size();
}

// mpirun kills the others when one rank exits with a status other than 0: leave together.
World::~World() {
  if (mpi_) sleep_at_barrier();
}

void World::together(const std::function<void()>& task, const std::function<void()>& meanwhile) {
  if (size_ == 1) return task();
  std::string message;
  bool bad_input = false;
  int culprit = size_;
  try {
    task();
  } catch (const std::exception& error) {
    message = error.what();
    bad_input = dynamic_cast<const support::InputError*>(&error) != nullptr;
    culprit = rank_;
  }
  sleep_at_barrier(meanwhile);
  culprit = boost::mpi::all_reduce(mpi_->ranks, culprit, boost::mpi::minimum<int>());
  if (culprit == size_) return;
  boost::mpi::broadcast(mpi_->ranks, message, culprit);
  boost::mpi::broadcast(mpi_->ranks, bad_input, culprit);
  failed_together_ = true;
  if (bad_input) throw support::InputError(message);
  throw std::runtime_error(message);
}

std::string World::broadcast(std::string text) const {
  if (mpi_) boost::mpi::broadcast(mpi_->ranks, text, 0);
  return text;
}

std::vector<std::int64_t> World::broadcast(std::vector<std::int64_t> numbers) const {
  if (mpi_) boost::mpi::broadcast(mpi_->ranks, numbers, 0);
  return numbers;
}

bool World::any(bool value) const {
  return mpi_ ? boost::mpi::all_reduce(mpi_->ranks, value ? 1 : 0, std::plus<int>()) > 0 : value;
}

double World::sum_on_node(double value) const {
  if (!mpi_) return value;
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_SUM, node);
  MPI_Comm_free(&node);
  return value;
}

void World::abort(int status) const {
  if (mpi_) boost::mpi::environment::abort(status);
  std::_Exit(status);
}

}  // namespace torsamp::ensemble
