#include "ensemble/claims/heartbeat.hpp"

#include "support/files.hpp"

namespace torsamp::ensemble {
namespace {

// A task beats once a second in its first minute. It then slows down, to spare a file server that
// has a thousand tasks.
constexpr double first_beat_period = 1, last_beat_period = 5, beats_per_age = 60;

}  // namespace

Heartbeat::Heartbeat(const store::RunDirectory& directory, Range range, Clock& clock)
    : board_(directory), task_(TaskBoard::this_process(range)), name_(task_.name) {
  board_.post(task_);
  beating_ = clock.repeat(first_beat_period, [this, &clock, began = clock.now()] {
    beat();
    return std::clamp((clock.now() - began) / beats_per_age, first_beat_period, last_beat_period);
  });
}

Heartbeat::~Heartbeat() {
  beating_.reset();
  board_.remove(name_);
}

void Heartbeat::edit(const std::function<void(Task&)>& change) {
  const std::lock_guard lock(mutex_);
  change(task_);
}

void Heartbeat::beat() {
  Task news;
  edit([&](Task& task) {
    ++task.beat;
    news = task;
  });
  try {
    board_.post(news);
  } catch (const support::FileError&) {
    return;  // If the fault lasts, the next checkpoint meets it too, and reports it.
  }
}

}  // namespace torsamp::ensemble
