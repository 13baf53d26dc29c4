#include "cli/progress.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cmath>
#include <filesystem>

#include "ensemble/clock.hpp"
#include "support/text.hpp"

namespace torsamp::cli {
namespace {

void put(const std::string& text) { std::fputs(text.c_str(), stderr); }

// A study that is stopped by its target leaves most of its plan undone, and that is no shortfall.
std::string how_far(const ensemble::Progress& p) {
  if (p.points_at_target == p.points) return "target error reached";
  const std::string targets = fmt::format("  {}/{} at target", p.points_at_target, p.points);
  return fmt::format("{:3.0f} %  {}/{} replicas{}", std::floor(100 * p.fraction), p.replicas_done,
                     p.replicas, p.points_at_target > 0 ? targets : "");
}

std::string progress_line(const ensemble::Progress& p, const std::string& time) {
  return fmt::format("{}  {}{}", how_far(p), time,
                     p.delta ? fmt::format("  Δ {:.1e}", *p.delta) : "");
}

// mpirun gives each rank a pseudo-terminal or a pipe, whatever its own output is: ask about that.
bool shown_on_terminal() {
  if (std::getenv("OMPI_COMM_WORLD_SIZE") == nullptr) return isatty(STDERR_FILENO) != 0;
  std::error_code ignored;
  const auto target =
      std::filesystem::read_symlink(fmt::format("/proc/{}/fd/2", getppid()), ignored);
  return target.string().starts_with("/dev/pts/") || target.string().starts_with("/dev/tty");
}

}  // namespace

ProgressDisplay::ProgressDisplay()
    : terminal_(shown_on_terminal()), began_(ensemble::wall_seconds()), next_line_(5) {}

ProgressDisplay::~ProgressDisplay() {
  if (!last_) return;
  clear();
  put(progress_line(*last_,
                    "after " + support::format_duration(ensemble::wall_seconds() - began_)) +
      "\n");
}

void ProgressDisplay::clear() const {
  if (terminal_) put("\r\033[K");
}

void ProgressDisplay::show(const ensemble::Progress& progress) {
  last_ = progress;
  const double elapsed = ensemble::wall_seconds() - began_;
  const bool known = std::isfinite(progress.seconds_left);
  const std::string line = progress_line(
      progress, known ? support::format_duration(progress.seconds_left) + " left" : "starting");
  if (terminal_) {
    constexpr int width = 20;
    const std::string bar(static_cast<int>(width * progress.fraction), '#');
    put(fmt::format("\r[{:.<{}}] {}\033[K", bar, width, line));
  } else if (elapsed >= next_line_) {
    put(line + "\n");
    next_line_ = elapsed + std::min(elapsed, 1800.0);
  }
}

}  // namespace torsamp::cli
