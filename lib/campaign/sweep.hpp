// A sweep runs one study for several values of some keys. Each combination of values is a point,
// and lives in a directory that is named after it, such as DIR/system.temperature=2.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace torsamp::campaign {

/// Pairs of "section.key" and a value, as a study takes them for overrides.
using Settings = std::vector<std::pair<std::string, std::string>>;

struct Point {
  std::filesystem::path directory;

  /// One for each key of the sweep, in the same order. A directory may hold sweeps over different
  /// keys, and the value is empty for a key that was not varied for this point.
  Settings settings;

  /// The settings for a message, as "system.temperature=2, system.particles=100".
  std::string label() const;
};

struct Sweep {
  std::vector<std::string> keys;  // in lower case and with hyphens, however they were typed
  std::vector<Point> points;

  /// Runs in the sweep's directory that are not named as points, and so are left out.
  std::vector<std::filesystem::path> other_runs;
};

/// The grid of all `variations`, each of which is a value of --vary: "SECTION.KEY=A,B,C". The last
/// key runs fastest. Without variations the one point is `root` itself. It touches no file, and
/// leaves it to the study to check the keys and values.
Sweep plan_sweep(const std::filesystem::path& root, const std::vector<std::string>& variations);

/// The points that `root` holds, ordered by their values, numerically where those are numbers.
/// There is no sweep in a file, in the directory of a single run, or in one without points.
std::optional<Sweep> read_sweep(const std::filesystem::path& root);

/// A warning if starting the `planned` sweep, or single run, leaves `root` with both a run of its
/// own and points, which that run then hides.
std::optional<std::string> hidden_points(const std::filesystem::path& root, const Sweep& planned);

}  // namespace torsamp::campaign
