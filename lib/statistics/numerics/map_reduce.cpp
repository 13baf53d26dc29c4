#include "statistics/numerics/map_reduce.hpp"

#include <algorithm>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

namespace torsamp::statistics {

void run_in_order(std::size_t count, int threads,
                  const std::function<std::function<void()>(std::size_t)>& task) {
  std::mutex mutex;
  std::condition_variable turn;
  std::size_t started = 0, finished = 0;
  std::exception_ptr failure;
  const auto work = [&] {
    std::unique_lock lock(mutex);
    while (started < count && !failure) {
      const std::size_t k = started++;
      lock.unlock();
      std::function<void()> finish;
      std::exception_ptr own;
      try {
        finish = task(k);
      } catch (...) {
        own = std::current_exception();
      }
      lock.lock();
      turn.wait(lock, [&] { return finished == k; });
      if (!failure) failure = own;
      try {
        if (!failure) finish();
      } catch (...) {
        failure = std::current_exception();
      }
      ++finished;
      turn.notify_all();
    }
  };
  std::vector<std::thread> others;
  try {
    while (others.size() + 1 < std::min<std::size_t>(threads, count)) others.emplace_back(work);
  } catch (const std::exception&) {  // a login node may allow no more; those that began will do
  }
  work();
  for (std::thread& thread : others) thread.join();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace torsamp::statistics
