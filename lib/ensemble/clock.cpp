#include "ensemble/clock.hpp"

#include <chrono>
#include <condition_variable>
#include <ctime>
#include <mutex>
#include <thread>

namespace torsamp::ensemble {
namespace {

class ChoreThread : public Repeating {
 public:
  ChoreThread(double delay, std::function<double()> chore)
      : thread_([this, delay, chore = std::move(chore)] {
          for (double pause = delay; sleep(pause);) pause = chore();
        }) {}

  ~ChoreThread() override {
    {
      const std::lock_guard lock(mutex_);
      ended_ = true;
    }
    wake_.notify_one();
    thread_.join();
  }

 private:
  // Returns false as soon as the object is being destroyed.
  bool sleep(double seconds) {
    std::unique_lock lock(mutex_);
    return !wake_.wait_for(lock, std::chrono::duration<double>(seconds), [&] { return ended_; });
  }

  std::mutex mutex_;
  std::condition_variable wake_;
  bool ended_ = false;
  std::thread thread_;
};

class RealClock : public Clock {
 public:
  double now() const override { return wall_seconds(); }

  std::unique_ptr<Repeating> repeat(double delay, std::function<double()> chore) override {
    return std::make_unique<ChoreThread>(delay, std::move(chore));
  }
};

}  // namespace

double wall_seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

double cpu_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

Clock& real_clock() {
  static RealClock clock;
  return clock;
}

}  // namespace torsamp::ensemble
