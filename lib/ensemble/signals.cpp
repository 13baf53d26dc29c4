#include "ensemble/signals.hpp"

#include <atomic>
#include <csignal>

namespace torsamp::ensemble {
namespace {

std::atomic<bool> signalled = false;

}  // namespace

void catch_stop_signals() {
  struct sigaction action {};
  action.sa_handler = [](int) { signalled = true; };
  action.sa_flags = SA_RESTART;
  for (const int number : {SIGUSR1, SIGTERM, SIGINT}) sigaction(number, &action, nullptr);
  std::signal(SIGPIPE, SIG_IGN);  // Ctrl-C also ends a `tee`, which must not cost the checkpoint
}

bool stop_signalled() { return signalled; }

}  // namespace torsamp::ensemble
